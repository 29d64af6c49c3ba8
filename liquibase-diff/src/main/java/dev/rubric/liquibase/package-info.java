/** Plans, writes and runs Liquibase changelogs from schemas. Start at {@link dev.rubric.liquibase.Migrations}. */
@NullMarked
package dev.rubric.liquibase;

import org.jspecify.annotations.NullMarked;
