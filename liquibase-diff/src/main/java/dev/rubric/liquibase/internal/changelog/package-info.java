/** A changelog's files and snapshots, and which of its changesets a database has run. */
@NullMarked
package dev.rubric.liquibase.internal.changelog;

import org.jspecify.annotations.NullMarked;
