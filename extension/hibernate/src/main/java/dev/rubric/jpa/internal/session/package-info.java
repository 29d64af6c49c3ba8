/** A running persistence unit: its sessions, its transactions, and what the database's refusals mean. */
@NullMarked
package dev.rubric.jpa.internal.session;

import org.jspecify.annotations.NullMarked;
