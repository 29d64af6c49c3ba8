package dev.rubric.jpa.internal.history;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.TableSpec;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds every column of a history table that holds a field's past.
 *
 * @param stored the names of the columns that the database has
 */
record ErasedColumns(TableSpec table, List<String> stored) {
    private static final Pattern KEPT = Pattern.compile("(.+)\\$\\d+", Pattern.DOTALL);

    /** A longer name is cut, between characters, to make room for the number. */
    private static final int LONGEST_STEM = 59;

    private static final Set<String> OWN =
            Set.of(HistorySpec.ENTRY, HistorySpec.OPERATION, HistorySpec.AT, HistorySpec.ACTOR, HistorySpec.REASON);

    /** The name is a field's, or that of the column of a field that has been dropped. */
    List<String> of(String name) {
        CompiledField field = table.schema().findField(name);
        TableSpec.Column column = field != null
                ? table.column(field.name())
                : table.columns().stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElse(null);
        if (column == null) {
            List<String> dropped = retired(List.of(name, Names.snakeCase(name)));
            if (dropped.isEmpty()) {
                throw new IllegalArgumentException(
                        table.schema().name() + " has no field `" + name
                                + "`, and its history keeps no column of that name; for a dropped field, give its column's name");
            }
            return dropped;
        } else if (table.primaryKey().columns().contains(column)
                || column.field().model().role() == Role.DELETED_AT) {
            throw new IllegalArgumentException("Cannot erase " + table.schema().name() + "."
                    + column.field().name() + ": history needs the key, the tenant and deletedAt to tell which row"
                    + " an entry is of, and whether it was there");
        }
        List<String> found = new ArrayList<>(retired(Stream.concat(
                        Stream.of(column.name()), column.formerNames().stream().filter(former -> !isDeclared(former)))
                .toList()));
        if (stored.contains(column.name())) {
            found.add(column.name());
        }
        return found;
    }

    /** The columns that no field has now, and that had one of these names. */
    private List<String> retired(List<String> names) {
        return stored.stream()
                .filter(column -> !OWN.contains(column) && !isDeclared(column))
                .filter(column -> names.stream().anyMatch(name -> wasNamed(column, name)))
                .toList();
    }

    private boolean isDeclared(String name) {
        return table.columns().stream().anyMatch(column -> column.name().equals(name));
    }

    private static boolean wasNamed(String column, String name) {
        Matcher kept = KEPT.matcher(column);
        if (!kept.matches() || column.equals(name)) {
            return column.equals(name);
        }
        CharBuffer rest = CharBuffer.wrap(name);
        StandardCharsets.UTF_8.newEncoder().encode(rest, ByteBuffer.allocate(LONGEST_STEM), true);
        return name.substring(0, rest.position()).equals(kept.group(1));
    }
}
