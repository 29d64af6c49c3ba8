package dev.rubric.jpa.internal.bulk;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.table.TableSpec.ForeignKey;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.internal.jdbc.Codec;
import dev.rubric.jpa.internal.jdbc.RowRefusals;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the writer needs to know of a table, worked out once. A field is named by its index, or {@link #NONE}. */
final class Layout {
    static final int NONE = -1;

    final TableSpec spec;
    final CompiledSchema schema;
    final List<Codec> codecs;
    final RowRefusals refusals;
    /** The primary key first. */
    final List<TableSpec.Key> keys;

    final List<ForeignKey> selfReferences;
    /** Whether the application's own code runs for a row. */
    final boolean hasBehaviour;

    final int version;
    final int createdAt;
    final int updatedAt;
    final int deletedAt;
    /** The key that a sequence gives. */
    final int sequenceKey;
    /** The key that Java gives. */
    final int javaKey;

    private final List<Column> sequenced;

    Layout(TableSpec spec) {
        this.spec = spec;
        this.schema = spec.schema();
        this.codecs = Codec.of(spec);
        this.refusals = new RowRefusals(spec);
        this.keys = Stream.concat(Stream.of(spec.primaryKey()), spec.uniqueKeys().stream())
                .toList();
        this.selfReferences = spec.foreignKeys().stream()
                .filter(key -> key.targetTable().equals(spec.name()))
                .toList();
        this.sequenced = spec.columns().stream()
                .filter(column -> column.generation() == TableSpec.Generation.IDENTITY
                        || column.generation() == TableSpec.Generation.SERIAL)
                .toList();
        this.hasBehaviour = schema.hasBehaviour();
        this.version = first(spec, FieldModel.Role.VERSION, column -> true);
        this.createdAt = first(spec, FieldModel.Role.CREATED_AT, column -> true);
        this.updatedAt = first(spec, FieldModel.Role.UPDATED_AT, column -> true);
        this.deletedAt = first(spec, FieldModel.Role.DELETED_AT, column -> true);
        this.sequenceKey =
                first(spec, FieldModel.Role.GENERATED_KEY, column -> column.generation() != TableSpec.Generation.JAVA);
        this.javaKey =
                first(spec, FieldModel.Role.GENERATED_KEY, column -> column.generation() == TableSpec.Generation.JAVA);
    }

    private static int first(TableSpec spec, FieldModel.Role role, Predicate<Column> test) {
        return spec.column(role).filter(test).map(Layout::index).orElse(NONE);
    }

    static int index(Column column) {
        return column.field().index();
    }

    static String names(List<Codec> columns, String prefix) {
        return columns.stream().map(codec -> prefix + codec.column().sql()).collect(Collectors.joining(", "));
    }

    String table() {
        return spec.name().sql();
    }

    List<Codec> codecs(List<Column> columns) {
        return columns.stream().map(column -> codecs.get(index(column))).toList();
    }

    List<Codec> codecs(BitSet fields) {
        return fields.stream().mapToObj(codecs::get).toList();
    }

    BitSet fields(List<Column> columns) {
        BitSet fields = new BitSet();
        columns.forEach(column -> fields.set(index(column)));
        return fields;
    }

    /** The columns that an insert of this row names: all but those that a sequence is to fill. */
    List<Codec> inserted(@Nullable Object[] values) {
        return codecs.stream()
                .filter(codec -> values[index(codec.column())] != null || !sequenced.contains(codec.column()))
                .toList();
    }

    /** Equal for rows that leave the same columns to their sequences. */
    int shape(@Nullable Object[] values) {
        int shape = 0;
        for (int i = 0; i < sequenced.size(); i++) {
            shape |= values[index(sequenced.get(i))] == null ? 1 << i : 0;
        }
        return shape;
    }

    /** The primary key, or the unique key of just these fields. */
    TableSpec.Key key(List<String> fields) {
        Set<Column> wanted = fields.stream().map(spec::column).collect(Collectors.toSet());
        for (TableSpec.Key key : keys) {
            if (fields.isEmpty() || wanted.equals(Set.copyOf(key.columns()))) {
                return key;
            }
        }
        String known = keys.stream()
                .map(key -> key.columns().stream()
                        .map(column -> column.field().name())
                        .collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(", "));
        throw new IllegalArgumentException(
                schema.name() + " has no unique key on (" + String.join(", ", fields) + "); its keys are " + known);
    }

    boolean isDeleted(@Nullable Object[] values) {
        return deletedAt != NONE && values[deletedAt] != null;
    }

    /** A row's entry in a key's index, or null where it has none that can collide. */
    @Nullable
    String entry(TableSpec.Key key, @Nullable Object[] values) {
        if (key.where() != null && isDeleted(values)) {
            return null;
        }
        String entry = null;
        for (Column column : key.columns()) {
            Object value = values[index(column)];
            if (value == null) {
                return null;
            }
            String part = codecs.get(index(column)).identity(value);
            entry = entry == null ? part : entry + '\0' + part;
        }
        return entry;
    }

    FieldError fieldError(String field, BrokenRule brokenRule, @Nullable Object[] values) {
        CompiledField found = schema.findField(field);
        return schema.fieldError(field, brokenRule, found == null ? null : values[found.index()]);
    }
}
