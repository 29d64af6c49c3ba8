/** What every command shares: options, streams, schemas, the database and the way to fail. */
@NullMarked
package dev.rubric.cli.frame;

import org.jspecify.annotations.NullMarked;
