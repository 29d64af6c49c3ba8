package dev.rubric.spring.internal.migration;

import java.util.List;

/**
 * What the migration history says about schema drift.
 *
 * @param newer the migrations of a later version of the application that the database has run
 * @param fix what to do if there is drift
 */
public record DriftCause(List<String> pending, List<String> edited, List<String> newer, String fix) {
    DriftCause(String fix) {
        this(List.of(), List.of(), List.of(), fix);
    }
}
