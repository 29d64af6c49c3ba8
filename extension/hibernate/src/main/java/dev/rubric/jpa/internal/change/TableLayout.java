package dev.rubric.jpa.internal.change;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ConditionEvaluator;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.Condition;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What writes need to know of a table, worked out once. A field is named by its index, or {@link #NONE}. */
public final class TableLayout {
    public static final int NONE = -1;

    private final TableSpec table;
    private final List<ColumnCodec> codecs;
    private final List<TableSpec.Key> keys;
    private final List<TableSpec.ForeignKey> selfReferences;
    private final FilledColumns filled;
    private final List<TableSpec.Column> numberedKeyColumns;
    private final StoredValues storedValues;
    private final List<ColumnPolicy> policies;
    private final List<BitSet> checks;
    private final BitSet everyField;
    private final BitSet dataFields;
    private final int sequenceKey;
    private final int deletedAt;
    private final int tenant;

    public TableLayout(TableSpec table) {
        this.table = table;
        this.codecs = ColumnCodec.of(table);
        this.keys = table.keys();
        this.selfReferences = table.foreignKeys().stream()
                .filter(key -> key.targetTable().equals(table.name()))
                .toList();
        this.filled = new FilledColumns(table);
        this.policies = ColumnPolicy.of(table);
        this.checks = table.schema().model().checks().stream()
                .map(check ->
                        fields(check.condition().fields().map(table::column).toList()))
                // Java knows only the value that a generated column had.
                .filter(check -> !check.intersects(filled.generated()))
                .toList();
        this.everyField = fields(table.columns());
        this.dataFields = fields(table.columns().stream()
                .filter(column -> column.field().model().role() == Role.DATA
                        && !column.field().model().isGenerated()
                        && !table.primaryKey().columns().contains(column))
                .toList());
        this.sequenceKey = table.column(Role.GENERATED_KEY)
                .map(TableLayout::index)
                .filter(filled::hasSequence)
                .orElse(NONE);
        this.deletedAt = table.column(Role.DELETED_AT).map(TableLayout::index).orElse(NONE);
        this.tenant = table.tenant().map(TableLayout::index).orElse(NONE);
        this.numberedKeyColumns = keys.stream()
                .flatMap(key -> key.columns().stream())
                .distinct()
                .filter(column -> filled.hasSequence(index(column)) && index(column) != sequenceKey)
                .toList();
        this.storedValues = new StoredValues(this);
    }

    public static int index(TableSpec.Column column) {
        return column.field().index();
    }

    public static String names(List<ColumnCodec> columns, String prefix) {
        return columns.stream().map(codec -> prefix + codec.column().sql()).collect(Collectors.joining(", "));
    }

    /** A row's values in these columns, or null if it lacks one, as a reference that points nowhere does. */
    public static @Nullable List<Object> valuesIn(List<TableSpec.Column> columns, @Nullable Object[] row) {
        List<Object> values = new ArrayList<>(columns.size());
        for (TableSpec.Column column : columns) {
            Object value = row[index(column)];
            if (value == null) {
                return null;
            }
            values.add(value);
        }
        return values;
    }

    public void requireWritable() {
        if (table.isView()) {
            throw new IllegalStateException(
                    schema().name() + " is a @view, which is read-only; write the tables that it shows");
        }
    }

    public FilledColumns filled() {
        return filled;
    }

    /** The columns of any key that a sequence fills, beside the {@link #sequenceKey}. */
    public List<TableSpec.Column> numberedKeyColumns() {
        return numberedKeyColumns;
    }

    public StoredValues storedValues() {
        return storedValues;
    }

    /** The columns of this table that a reference to it points at. */
    public List<TableSpec.Column> referred(TableSpec.ForeignKey reference) {
        return reference.targetColumns().stream()
                .flatMap(name ->
                        table.columns().stream().filter(column -> column.name().equals(name)))
                .toList();
    }

    /** Whether rows may trade the values of some key within one statement. */
    public boolean hasDeferrableKey() {
        return table.uniqueKeys().stream().anyMatch(TableSpec.Key::isDeferrable);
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
    public boolean lacksSequenceKey(@Nullable Object[] values) {
        return sequenceKey != NONE && values[sequenceKey] == null;
    }

    /** Whether the database has yet to give this row any part of its primary key. */
    public boolean lacksKey(@Nullable Object[] values) {
        return valuesIn(table.primaryKey().columns(), values) == null;
    }

    /** When a row was soft-deleted; null for a live one. */
    public @Nullable Object deletedAt(@Nullable Object[] values) {
        return deletedAt == NONE ? null : values[deletedAt];
    }

    public boolean softDeletes() {
        return deletedAt != NONE;
    }

    /** The field that holds a row's tenant. */
    public int tenant() {
        return tenant;
    }

    /** Null for a row of a shared table. */
    public @Nullable Object tenantOf(@Nullable Object[] values) {
        return tenant == NONE ? null : values[tenant];
    }

    public @Nullable Object tenantOf(ArrayRecord record) {
        return tenant == NONE ? null : record.slot(tenant);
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

    /** The columns that an insert names. */
    public List<ColumnCodec> codecsBut(BitSet leftOut) {
        List<ColumnCodec> named = new ArrayList<>(codecs.size());
        for (int field = leftOut.nextClearBit(0); field < codecs.size(); field = leftOut.nextClearBit(field + 1)) {
            named.add(codecs.get(field));
        }
        return named;
    }

    public BitSet leftOut(RowChange insert) {
        return filled.leftOut(insert.after(), insert.changed());
    }

    /**
     * The unique key that these fields make up, a partial one only if no other; with no field, the primary key. The
     * tenant field need not be named, and always leads the result.
     */
    public TableSpec.Key key(List<String> fields) {
        requireWritable();
        return new KeyChoice(this).named(fields);
    }

    /** The columns as a caller names them: without the tenant's, unless it is the only one. */
    public List<TableSpec.Column> withoutTenant(List<TableSpec.Column> columns) {
        return tenant == NONE || columns.size() == 1
                ? columns
                : columns.stream().filter(column -> index(column) != tenant).toList();
    }

    /** The columns, after the tenant's if they lack it. */
    public List<TableSpec.Column> withTenant(List<TableSpec.Column> columns) {
        return tenant == NONE || fields(columns).get(tenant)
                ? columns
                : Stream.concat(Stream.of(table.columns().get(tenant)), columns.stream())
                        .toList();
    }

    /** The columns that decide whether a partial key applies to a live row. */
    public List<TableSpec.Column> predicateColumns(TableSpec.Key key) {
        Condition condition = key.condition();
        return condition == null
                ? List.of()
                : condition.fields().map(table::column).toList();
    }

    /**
     * A row's entry in a key's index, or null where it has none that can collide. The database may take two entries
     * that differ for one, as when it ignores case.
     */
    public @Nullable String entry(TableSpec.Key key, @Nullable Object[] values) {
        Condition condition = key.condition();
        if (condition != null) {
            BitSet fields = fields(predicateColumns(key));
            if (fields.stream().anyMatch(field -> values[field] instanceof UncastValue)
                    || !Boolean.TRUE.equals(ConditionEvaluator.test(condition, part(values, fields)))) {
                return null;
            }
        }
        return liveEntry(key, values);
    }

    /** As {@link #entry}, whether or not the row meets the key's condition. */
    public @Nullable String liveEntry(TableSpec.Key key, @Nullable Object[] values) {
        if (key.where() != null && deletedAt != NONE && values[deletedAt] != null) {
            return null;
        }
        String entry = null;
        for (TableSpec.Column column : key.columns()) {
            Object value = values[index(column)];
            if ((value == null && !key.nullsEqual()) || value instanceof UncastValue) {
                return null;
            }
            // No text holds a NUL.
            String part = value == null ? "\0\0" : codecs.get(index(column)).identity(value);
            entry = entry == null ? part : entry + '\0' + part;
        }
        return entry;
    }

    /** These fields of a row, as a record that was read. */
    ArrayRecord part(@Nullable Object[] values, BitSet fields) {
        boolean[] read = new boolean[codecs.size()];
        fields.stream().forEach(field -> read[field] = true);
        return schema().storedPart(values, read, null);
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
