/** Liquibase and plain SQL on one connection, under the lock, on a real or a scratch database. */
@NullMarked
package dev.rubric.liquibase.internal.run;

import org.jspecify.annotations.NullMarked;
