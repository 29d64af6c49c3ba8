package dev.rubric.jpa.internal.row;

import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.catalog.TableCatalog;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowPatch;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.BoundSql;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the statements on one row. */
public final class RowSql {
    private static final Pattern BARE_NAME = Pattern.compile("[a-z_][a-z0-9_]*");

    /** What each row of {@link #upsertUnseen} is: its mark. */
    static final int WAS = 0;

    static final int UPDATED = 1;
    static final int INSERTED = 2;

    private final TableLayout layout;
    private final boolean postgres;
    private final List<ColumnCodec> primaryKey;
    private final String[] names;
    private final String columns;
    private final String oldColumns;

    /** Whether the table has a trigger that runs after the row was returned, and so may have changed it. */
    private final String hasLaterTrigger;

    public RowSql(TableLayout layout, boolean postgres) {
        this.layout = layout;
        this.postgres = postgres;
        this.primaryKey = layout.codecs(layout.table().primaryKey().columns());
        // After a dot even a keyword needs no quotes, and the log is easier to read without them.
        this.names = layout.table().columns().stream()
                .map(column -> postgres && BARE_NAME.matcher(column.name()).matches() ? column.name() : column.sql())
                .toArray(String[]::new);
        this.columns = Stream.of(names).map(name -> "t." + name).collect(Collectors.joining(", "));
        this.oldColumns = Stream.of(names).map(name -> "was." + name).collect(Collectors.joining(", "));
        this.hasLaterTrigger = "exists (select from pg_catalog.pg_trigger where tgrelid = "
                + SqlText.quoted(layout.sqlName()) + "::regclass and " + TableCatalog.LATER_TRIGGER + ")";
    }

    /** A value as a key compares it with the row {@code t}. The CASE lends it the column's collation, which lower heeds. */
    public static String compared(TableSpec.Key key, TableSpec.Column column, String value) {
        return key.element(column, value).equals(value)
                ? value
                : key.element(column, "case when true then " + value + " else t." + column.sql() + " end");
    }

    TableLayout layout() {
        return layout;
    }

    /** The row that has these values in this key. */
    BoundSql select(TableSpec.Key key, @Nullable Object[] values, boolean lock) {
        return select(new BoundSql(), key, values, lock);
    }

    BoundSql selectAll(List<TableSpec.Column> by, @Nullable Object[] values, boolean lock) {
        List<RowPatch.FieldValue> wanted = by.stream()
                .map(column -> new RowPatch.FieldValue(TableLayout.index(column), values[TableLayout.index(column)]))
                .toList();
        return require(
                        new BoundSql().add("select " + columns + " from " + layout.sqlName() + " t where true"),
                        "t.",
                        wanted)
                .add(locking(lock));
    }

    private BoundSql select(BoundSql sql, TableSpec.Key key, @Nullable Object[] values, boolean lock) {
        sql.add("select ").add(columns).add(" from ").add(layout.sqlName()).add(" t");
        where(sql, key, values);
        if (key.where() != null) {
            sql.add(" and (").add(key.where()).add(")");
        }
        // The lock that an UPDATE takes. It lets others go on referring to the row.
        return sql.add(locking(lock));
    }

    private String locking(boolean lock) {
        return !lock ? "" : postgres ? " for no key update" : " for update";
    }

    /** The values of these fields as their columns would give them back, by way of a stored row. */
    BoundSql printed(BitSet fields, @Nullable Object[] values, @Nullable Object[] stored) {
        BoundSql sql = new BoundSql();
        String separator = "select ";
        for (int field = fields.nextSetBit(0); field >= 0; field = fields.nextSetBit(field + 1)) {
            sql.add(separator)
                    .add("coalesce(")
                    .parameter(codec(field), values[field])
                    .add(", t." + names[field] + ")");
            separator = ", ";
        }
        return where(
                sql.add(" from ").add(layout.sqlName()).add(" t"),
                layout.table().primaryKey(),
                stored);
    }

    /** An insert that gives its row, as H2 spells it. */
    BoundSql finalRow(@Nullable Object[] values, BitSet leftOut) {
        return insert(new BoundSql().add("select " + columns + " from final table ("), values, leftOut, "")
                .add(") t");
    }

    BoundSql insert(@Nullable Object[] values, BitSet leftOut, String onConflict) {
        return insert(new BoundSql(), values, leftOut, onConflict);
    }

    private BoundSql insert(BoundSql sql, @Nullable Object[] values, BitSet leftOut, String onConflict) {
        List<ColumnCodec> named = layout.codecsBut(leftOut);
        sql.add("insert into ").add(layout.sqlName()).add(postgres ? " as t" : "");
        if (named.isEmpty()) {
            return sql.add(" default values").add(onConflict);
        }
        return insertValues(sql, named, "values (", values).add(")").add(onConflict);
    }

    private static BoundSql insertValues(
            BoundSql sql, List<ColumnCodec> named, String start, @Nullable Object[] values) {
        for (int i = 0; i < named.size(); i++) {
            sql.add(i == 0 ? " (" : ", ").add(named.get(i).column().sql());
        }
        sql.add(named.isEmpty() ? " " : ") overriding system value ").add(start);
        for (int i = 0; i < named.size(); i++) {
            sql.add(i == 0 ? "" : ", ")
                    .parameter(
                            named.get(i), values[TableLayout.index(named.get(i).column())]);
        }
        return sql;
    }

    BoundSql update(RowChange change) {
        BoundSql sql = new BoundSql().add("update ").add(layout.sqlName()).add(" t");
        String separator = " set ";
        for (ColumnCodec codec : layout.codecs(change.changed())) {
            sql.add(separator)
                    .add(codec.column().sql())
                    .add(" = ")
                    .parameter(codec, change.after()[TableLayout.index(codec.column())]);
            separator = ", ";
        }
        return where(sql, layout.table().primaryKey(), change.after());
    }

    /** The row is not locked beforehand, which would take the right to update it, so the guards are checked here. */
    BoundSql delete(@Nullable Object[] stored, RowPatch patch) {
        BoundSql sql = where(
                new BoundSql().add("delete from ").add(layout.sqlName()).add(" t"),
                layout.table().primaryKey(),
                stored);
        return require(sql, "t.", patch.guards());
    }

    /** Ends an insert or an update, so that it gives {@code hasLaterTrigger} and then the row. A shard cannot be asked that. */
    BoundSql returning(BoundSql write, boolean sharded) {
        return write.add(" returning ")
                .add(sharded ? "false" : hasLaterTrigger)
                .add(", ")
                .add(columns);
    }

    /** Applies a patch to a row that has not been read. If that changes it, it gives as {@link #returning}, and then the row as it was. */
    BoundSql updateUnseen(RowRules rules, RowInput input, RowPatch patch) {
        BoundSql sql = assign(new BoundSql(), patch).add(" from (");
        select(sql, rules.key(), input.values(), true).add(") was");
        return returning(ifChanged(sql, rules, patch), false).add(", ").add(oldColumns);
    }

    /**
     * As {@link #updateUnseen}, and where there is no such row it inserts one. Each row of its result has {@code
     * hasLaterTrigger}, a mark and the columns. Unlike {@code ON CONFLICT DO UPDATE}, it neither uses up a key nor runs an insert
     * trigger for a row that exists.
     *
     * @param fresh the new row; null to insert nothing
     */
    BoundSql upsertUnseen(
            RowRules rules, RowInput input, RowPatch patch, @Nullable RowChange fresh, String onConflict) {
        BoundSql sql = select(new BoundSql().add("with was as ("), rules.key(), input.values(), true)
                .add(")");
        String parts = "select " + WAS + " as mark, was.* from was";
        if (!patch.sets().isEmpty()) {
            ifChanged(assign(sql.add(", updated as ("), patch).add(" from was"), rules, patch)
                    .add(" returning ")
                    .add(columns)
                    .add(")");
            parts += " union all select " + UPDATED + ", updated.* from updated";
        }
        if (fresh != null) {
            sql.add(", inserted as (insert into ").add(layout.sqlName()).add(" as t");
            insertValues(sql, layout.codecsBut(layout.leftOut(fresh)), "select ", fresh.after());
            sql.add(" where not exists (select from was)")
                    .add(onConflict)
                    .add(" returning ")
                    .add(columns)
                    .add(")");
            parts += " union all select " + INSERTED + ", inserted.* from inserted";
        }
        return sql.add(" select ")
                .add(hasLaterTrigger)
                .add(", marked.* from (")
                .add(parts)
                .add(") marked");
    }

    private BoundSql assign(BoundSql sql, RowPatch patch) {
        sql.add("update ").add(layout.sqlName()).add(" t");
        String separator = " set ";
        for (int field = patch.sets().nextSetBit(0);
                field >= 0;
                field = patch.sets().nextSetBit(field + 1)) {
            sql.add(separator).add(codec(field).column().sql()).add(" = ");
            if (layout.storedValues().keepsJsonNull(patch.input(), field)) {
                sql.add("case when was.%1$s::text = 'null' then was.%1$s else ".formatted(names[field]))
                        .parameter(codec(field), patch.value(field))
                        .add(" end");
            } else {
                sql.parameter(codec(field), patch.value(field));
            }
            separator = ", ";
        }
        for (RowPatch.FieldValue stamp : patch.stamps()) {
            sql.add(", ")
                    .add(codec(stamp.field()).column().sql())
                    .add(" = ")
                    .parameter(codec(stamp.field()), stamp.value());
        }
        patch.increments().stream()
                .forEach(field ->
                        sql.add(", " + codec(field).column().sql() + " = coalesce(was." + names[field] + " + 1, 0)"));
        return sql;
    }

    /** The conditions are on the locked row, which may be newer than the one that the statement's snapshot shows. */
    private BoundSql ifChanged(BoundSql sql, RowRules rules, RowPatch patch) {
        String separator = " where ";
        for (ColumnCodec codec : primaryKey) {
            String name = names[TableLayout.index(codec.column())];
            sql.add(separator).add("t.").add(name).add(" = was.").add(name);
            separator = " and ";
        }
        require(require(sql, "was.", rules.visibility()), "was.", patch.guards());
        separator = " and (";
        for (int field = patch.sets().nextSetBit(0);
                field >= 0;
                field = patch.sets().nextSetBit(field + 1)) {
            differs(sql.add(separator), patch, field);
            separator = " or ";
        }
        return sql.add(")");
    }

    private void differs(BoundSql sql, RowPatch patch, int field) {
        String was = "was." + names[field];
        Object value = patch.value(field);
        ColumnType type = codec(field).column().columnType();
        if (layout.storedValues().keepsJsonNull(patch.input(), field)) {
            sql.add(was).add("::text is distinct from 'null' and ");
        }
        if (type.isJudgedByDatabase() && value == null) {
            sql.add(was).add("::text is not null");
        } else if (type.isJudgedByDatabase()
                && (value instanceof String
                        || (value instanceof List && type.declared().isArray()))) {
            // As they are printed, since the type may have no equality.
            sql.add(was)
                    .add("::text is distinct from coalesce(")
                    .parameter(codec(field), value)
                    .add(", " + was + ")::text");
        } else {
            String given = type.comparable("?");
            int at = given.indexOf('?');
            sql.add(type.comparable(was))
                    .add(" is distinct from ")
                    .add(given.substring(0, at))
                    .parameter(codec(field), value)
                    .add(given.substring(at + 1));
        }
    }

    private BoundSql require(BoundSql sql, String alias, List<RowPatch.FieldValue> wanted) {
        for (RowPatch.FieldValue expected : wanted) {
            sql.add(" and ").add(alias).add(names[expected.field()]);
            if (expected.value() == null) {
                sql.add(" is null");
            } else {
                sql.add(" = ").parameter(codec(expected.field()), expected.value());
            }
        }
        return sql;
    }

    private BoundSql where(BoundSql sql, TableSpec.Key key, @Nullable Object[] values) {
        String separator = " where ";
        for (TableSpec.Column column : key.columns()) {
            int field = TableLayout.index(column);
            String own = "t." + names[field];
            sql.add(separator);
            separator = " and ";
            if (values[field] == null) {
                sql.add(own).add(" is null");
                continue;
            }
            String given = postgres ? compared(key, column, "?") : key.element(column, "?");
            int at = given.indexOf('?');
            sql.add(key.element(column, own))
                    .add(" = ")
                    .add(given.substring(0, at))
                    .parameter(codec(field), values[field])
                    .add(given.substring(at + 1));
        }
        return sql;
    }

    private ColumnCodec codec(int field) {
        return layout.codecs().get(field);
    }
}
