package dev.rubric.jpa.internal.row;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowPatch;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.jdbc.BoundSql;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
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
        this.hasLaterTrigger = "exists (select from pg_catalog.pg_trigger where tgrelid = " + Sql.text(layout.sqlName())
                + "::regclass and not tgisinternal and tgtype & 2 = 0)";
    }

    TableLayout layout() {
        return layout;
    }

    /** The row that has these values in this key. */
    BoundSql select(TableSpec.Key key, @Nullable Object[] values, boolean lock) {
        return select(new BoundSql(), key, values, lock);
    }

    private BoundSql select(BoundSql sql, TableSpec.Key key, @Nullable Object[] values, boolean lock) {
        sql.add("select ").add(columns).add(" from ").add(layout.sqlName()).add(" t");
        where(sql, layout.codecs(key.columns()), values);
        if (key.where() != null) {
            sql.add(" and t.").add(key.where());
        }
        // The lock that an UPDATE takes. It lets others go on referring to the row.
        return sql.add(!lock ? "" : postgres ? " for no key update" : " for update");
    }

    BoundSql insert(@Nullable Object[] values, String onConflict) {
        List<ColumnCodec> named = layout.inserted(values);
        BoundSql sql = new BoundSql().add("insert into ").add(layout.sqlName()).add(postgres ? " as t" : "");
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
        sql.add(") overriding system value ").add(start);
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
        return where(sql, primaryKey, change.after());
    }

    /** The row is not locked beforehand, which would take the right to update it, so the guards are checked here. */
    BoundSql delete(@Nullable Object[] stored, RowPatch patch) {
        BoundSql sql =
                where(new BoundSql().add("delete from ").add(layout.sqlName()).add(" t"), primaryKey, stored);
        return require(sql, "t.", patch.guards());
    }

    /** Ends an insert or an update, so that it gives {@code hasLaterTrigger} and then the row. */
    BoundSql returning(BoundSql write) {
        return write.add(" returning ").add(hasLaterTrigger).add(", ").add(columns);
    }

    /** Applies a patch to a row that has not been read. If that changes it, it gives as {@link #returning}, and then the row as it was. */
    BoundSql updateUnseen(RowRules rules, RowInput input, RowPatch patch) {
        BoundSql sql = assign(new BoundSql(), patch).add(" from (");
        select(sql, rules.key(), input.values(), true).add(") was");
        return returning(ifChanged(sql, rules, patch)).add(", ").add(oldColumns);
    }

    /**
     * As {@link #updateUnseen}, and where there is no such row it inserts one. Each row of its result has {@code
     * hasLaterTrigger}, a mark and the columns. Unlike {@code ON CONFLICT DO UPDATE}, it neither uses up a key nor runs an insert
     * trigger for a row that exists.
     *
     * @param fresh the values of the new row; null to insert nothing
     */
    BoundSql upsertUnseen(
            RowRules rules, RowInput input, RowPatch patch, @Nullable Object @Nullable [] fresh, String onConflict) {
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
            insertValues(sql, layout.inserted(fresh), "select ", fresh);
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
            sql.add(separator).add(codec(field).column().sql()).add(" = ").parameter(codec(field), patch.value(field));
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
            // The type json has no equality.
            String cast = codec(field).column().type().name().equals("json") ? "::jsonb" : "";
            sql.add(separator)
                    .add("was.")
                    .add(names[field])
                    .add(cast)
                    .add(" is distinct from ")
                    .parameter(codec(field), patch.value(field));
            separator = " or ";
        }
        return sql.add(")");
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

    private BoundSql where(BoundSql sql, List<ColumnCodec> key, @Nullable Object[] values) {
        for (int i = 0; i < key.size(); i++) {
            int field = TableLayout.index(key.get(i).column());
            sql.add(i == 0 ? " where t." : " and t.")
                    .add(names[field])
                    .add(" = ")
                    .parameter(key.get(i), values[field]);
        }
        return sql;
    }

    private ColumnCodec codec(int field) {
        return layout.codecs().get(field);
    }
}
