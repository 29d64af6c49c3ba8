package dev.rubric.jpa.internal.catalog;

import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * A column whose type is a domain, or an array of one, whatever its field declares.
 *
 * @param type as SQL
 * @param names the domain and those that it is built on, each after its database schema and a dot
 */
record StoredDomain(String column, String type, Set<String> names) {
    /** The server's error names the domain alone, which then does not tell the column. */
    boolean isShared(List<StoredDomain> all) {
        return all.stream()
                .anyMatch(other -> !other.column.equals(column) && !Collections.disjoint(names, other.names));
    }
}
