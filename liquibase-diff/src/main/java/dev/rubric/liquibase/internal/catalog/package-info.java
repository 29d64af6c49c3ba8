/** What a database holds, and which of it says the same as a declaration. */
@NullMarked
package dev.rubric.liquibase.internal.catalog;

import org.jspecify.annotations.NullMarked;
