package dev.rubric.jpa.internal.change;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What writes need to know of a table, worked out once. A field is named by its index, or {@link #NONE}. */
public final class TableLayout {
    public static final int NONE = -1;

    private final TableSpec table;
    private final List<ColumnCodec> codecs;
    private final List<TableSpec.Key> keys;
    private final List<TableSpec.ForeignKey> selfReferences;
    private final List<TableSpec.Column> sequenced;
    private final List<ColumnPolicy> policies;
    private final List<BitSet> checks;
    private final BitSet everyField;
    private final BitSet dataFields;
    private final int sequenceKey;
    private final int deletedAt;

    public TableLayout(TableSpec table) {
        this.table = table;
        this.codecs = ColumnCodec.of(table);
        this.keys = table.keys();
        this.selfReferences = table.foreignKeys().stream()
                .filter(key -> key.targetTable().equals(table.name()))
                .toList();
        this.sequenced = table.columns().stream()
                .filter(column -> column.generation() == TableSpec.Generation.IDENTITY
                        || column.generation() == TableSpec.Generation.SERIAL)
                .toList();
        this.policies = ColumnPolicy.of(table);
        this.checks = table.schema().model().checks().stream()
                .map(check ->
                        fields(check.condition().fields().map(table::column).toList()))
                .toList();
        this.everyField = fields(table.columns());
        this.dataFields = fields(table.columns().stream()
                .filter(column -> column.field().model().role() == Role.DATA
                        && !table.primaryKey().columns().contains(column))
                .toList());
        this.sequenceKey = table.column(Role.GENERATED_KEY)
                .filter(sequenced::contains)
                .map(TableLayout::index)
                .orElse(NONE);
        this.deletedAt = table.column(Role.DELETED_AT).map(TableLayout::index).orElse(NONE);
    }

    public static int index(TableSpec.Column column) {
        return column.field().index();
    }

    public static String names(List<ColumnCodec> columns, String prefix) {
        return columns.stream().map(codec -> prefix + codec.column().sql()).collect(Collectors.joining(", "));
    }

    public TableSpec table() {
        return table;
    }

    public CompiledSchema schema() {
        return table.schema();
    }

    public String sqlName() {
        return table.name().sql();
    }

    /** The primary key first. */
    public List<TableSpec.Key> keys() {
        return keys;
    }

    public List<TableSpec.ForeignKey> selfReferences() {
        return selfReferences;
    }

    /** The key that a sequence gives. */
    public int sequenceKey() {
        return sequenceKey;
    }

    /** Whether a sequence has yet to give this row its key. */
    public boolean lacksKey(@Nullable Object[] values) {
        return sequenceKey != NONE && values[sequenceKey] == null;
    }

    public boolean softDeletes() {
        return deletedAt != NONE;
    }

    List<ColumnPolicy> policies() {
        return policies;
    }

    /** The fields of each {@code @check}. */
    List<BitSet> checks() {
        return checks;
    }

    /** A new set of the fields that are the caller's to change. */
    BitSet dataFields() {
        return (BitSet) dataFields.clone();
    }

    /** Shared, so not to be changed. */
    public BitSet everyField() {
        return everyField;
    }

    public List<ColumnCodec> codecs() {
        return codecs;
    }

    public List<ColumnCodec> codecs(List<TableSpec.Column> columns) {
        return columns.stream().map(column -> codecs.get(index(column))).toList();
    }

    public List<ColumnCodec> codecs(BitSet fields) {
        return fields.stream().mapToObj(codecs::get).toList();
    }

    public BitSet fields(List<TableSpec.Column> columns) {
        BitSet fields = new BitSet();
        columns.forEach(column -> fields.set(index(column)));
        return fields;
    }

    public boolean hasSequence(int field) {
        for (TableSpec.Column column : sequenced) {
            if (index(column) == field) {
                return true;
            }
        }
        return false;
    }

    /** The columns that an insert of this row names: all but those that a sequence is to fill. */
    public List<ColumnCodec> inserted(@Nullable Object[] values) {
        List<ColumnCodec> named = new ArrayList<>(codecs.size());
        for (int field = 0; field < values.length; field++) {
            if (values[field] != null || !hasSequence(field)) {
                named.add(codecs.get(field));
            }
        }
        return named;
    }

    /** Equal for rows that leave the same columns to their sequences. */
    public int shape(@Nullable Object[] values) {
        int shape = 0;
        for (int i = 0; i < sequenced.size(); i++) {
            shape |= values[index(sequenced.get(i))] == null ? 1 << i : 0;
        }
        return shape;
    }

    /** The unique key that these fields make up; with no field, the primary key. */
    public TableSpec.Key key(List<String> fields) {
        Set<TableSpec.Column> wanted = fields.stream().map(table::column).collect(Collectors.toSet());
        for (TableSpec.Key key : keys) {
            if (fields.isEmpty() || (wanted.size() == key.columns().size() && wanted.containsAll(key.columns()))) {
                return key;
            }
        }
        List<List<String>> known = keys.stream()
                .map(key -> key.columns().stream()
                        .map(column -> column.field().name())
                        .toList())
                .toList();
        throw new IllegalArgumentException(fields + " is not a unique key of " + schema().name() + ", whose keys are "
                + known + "; declare it with unique or @unique");
    }

    /** A row's entry in a key's index, or null where it has none that can collide. */
    public @Nullable String entry(TableSpec.Key key, @Nullable Object[] values) {
        if (key.where() != null && values[deletedAt] != null) {
            return null;
        }
        String entry = null;
        for (TableSpec.Column column : key.columns()) {
            Object value = values[index(column)];
            if (value == null || value instanceof UncastValue) {
                return null;
            }
            String part = codecs.get(index(column)).identity(value);
            entry = entry == null ? part : entry + '\0' + part;
        }
        return entry;
    }

    /** The values of a result's columns, from this position on, at the places of their fields. */
    public @Nullable Object[] read(ResultSet row, int from, List<ColumnCodec> columns) throws SQLException {
        @Nullable Object[] values = new Object[codecs.size()];
        int at = from;
        for (ColumnCodec codec : columns) {
            values[index(codec.column())] = codec.read(row, at++);
        }
        return values;
    }

    /** The fields that differ between two states of a row, of which the first is null for a new row. */
    public Map<String, SchemaRecord.Change> changes(@Nullable Object @Nullable [] before, @Nullable Object[] after) {
        Map<String, SchemaRecord.Change> changes = new LinkedHashMap<>();
        for (int i = 0; i < after.length; i++) {
            Object was = before == null ? null : before[i];
            if (was != after[i] && !codecs.get(i).same(was, after[i])) {
                changes.put(codecs.get(i).column().field().name(), new SchemaRecord.Change(was, after[i]));
            }
        }
        return Collections.unmodifiableMap(changes);
    }

    /** An error on a field, or on the whole record for {@code ""}, with the row's value for {@code explain()}. */
    public FieldError fieldError(String field, BrokenRule rule, @Nullable Object @Nullable [] values) {
        CompiledField found = schema().findField(field);
        return schema().fieldError(field, rule, found == null || values == null ? null : values[found.index()]);
    }
}
