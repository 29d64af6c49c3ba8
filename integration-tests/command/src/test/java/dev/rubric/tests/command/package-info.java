/** The command and the quickstart, run as their users run them. */
@NullMarked
package dev.rubric.tests.command;

import org.jspecify.annotations.NullMarked;
