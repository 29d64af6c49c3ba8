/**
 * Writes of many rows: passes over the input, a batch at a time, under savepoints. Only when the database refuses a
 * batch is it asked which values are taken or missing, and the batch planned again.
 */
@NullMarked
package dev.rubric.jpa.internal.bulk;

import org.jspecify.annotations.NullMarked;
