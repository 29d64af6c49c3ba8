package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.hibernate.boot.model.relational.AbstractAuxiliaryDatabaseObject;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.jspecify.annotations.Nullable;

/** What annotations cannot say of the tables, for when Hibernate creates them, as it does on H2. */
final class GeneratedConstraints extends AbstractAuxiliaryDatabaseObject {
    private static final long serialVersionUID = 1;

    private final transient EntityLoader unit;
    private final transient PortableSql sql;

    GeneratedConstraints(EntityLoader unit, PortableSql sql) {
        this.unit = unit;
        this.sql = sql;
    }

    @Override
    public String[] sqlCreateStrings(SqlStringGenerationContext context) {
        List<TableSpec> tables = unit.mappings().stream()
                .map(EntityMapping::table)
                .filter(TableSpec::isManaged)
                .toList();
        List<String> statements = new ArrayList<>();
        tables.forEach(table -> addColumns(table, statements));
        tables.forEach(table -> table.uniqueKeys().forEach(key -> addKey(table, key, statements)));
        // Last, since one may refer to any table's unique key.
        tables.forEach(table -> table.foreignKeys().forEach(key -> addReference(table, key, statements)));
        if (sql.postgres()) {
            tables.forEach(table -> addPolicy(table, statements));
            tables.stream().filter(table -> table.entity().history()).forEach(GeneratedConstraints::warnOfHistory);
        }
        return statements.toArray(String[]::new);
    }

    /** They go with their tables. */
    @Override
    public String[] sqlDropStrings(SqlStringGenerationContext context) {
        return new String[0];
    }

    private static void warnOfHistory(TableSpec table) {
        System.getLogger("dev.rubric.jpa")
                .log(
                        System.Logger.Level.WARNING,
                        table.schema().name() + " has @history, but Hibernate creates no history table, so its writes"
                                + " leave no entries and reads of its history fail. Create the tables by a migration,"
                                + " or by Migrations.sql");
    }

    private static void addPolicy(TableSpec table, List<String> statements) {
        table.rowPolicy().ifPresent(policy -> {
            String name = table.name().sql();
            statements.add("alter table " + name + " enable row level security, force row level security");
            statements.add("create policy %s on %s using (%s)".formatted(Sql.name(policy.name()), name, policy.sql()));
        });
    }

    private void addColumns(TableSpec table, List<String> statements) {
        String alter = "alter table " + table.name().sql();
        Long start = table.entity().idStart();
        if (start != null) {
            statements.add(alter + " alter column "
                    + table.column(table.entity().key().get(0)).sql() + " restart with " + start);
        }
        for (TableSpec.Column column : table.columns()) {
            String defaultSql = column.defaultSql();
            if (column.generatedSql() != null) {
                statements.add(alter + " drop column " + column.sql());
                statements.add("%s add column %s %s generated always as (%s)%s"
                        .formatted(
                                alter,
                                column.sql(),
                                sql.type(column),
                                column.generatedSql(),
                                sql.postgres() ? " stored" : ""));
            } else if (defaultSql != null
                    && (sql.postgres() || column.field().model().traits().sqlDefault() != null)) {
                statements.add(alter + " alter " + column.sql() + " set default " + sql.expression(defaultSql));
            }
        }
        if (sql.postgres()) {
            table.checks().forEach(check -> statements.add(add(table, check.name()) + " check (" + check.sql() + ")"));
        }
    }

    private void addKey(TableSpec table, TableSpec.Key key, List<String> statements) {
        String nulls = key.nullsEqual() ? " nulls not distinct" : "";
        if (sql.postgres() && (key.where() != null || key.ignoresCase())) {
            statements.add("create unique index %s on %s (%s)%s%s"
                    .formatted(
                            Sql.name(key.name()),
                            table.name().sql(),
                            String.join(", ", key.elements()),
                            nulls,
                            key.where() == null ? "" : " where " + key.where()));
            return;
        }
        Condition condition = key.condition();
        if (!sql.postgres() && condition != null && condition.readsNested()) {
            throw new UnsupportedOperationException(
                    "A @unique of " + table.schema().name()
                            + " has a path into a nested value, which needs PostgreSQL, since H2 holds JSON as plain text");
        }
        String columns = list(key.columns());
        if (key.ignoresCase() || key.condition() != null) {
            // H2 has no index on an expression or on some rows, so a hidden column holds the entry.
            String hidden = Sql.name(key.name() + "$entry");
            statements.add("alter table %s add column %s varchar invisible generated always as (%s)"
                    .formatted(table.name().sql(), hidden, entry(key)));
            columns = "(" + hidden + ")";
            nulls = "";
        }
        statements.add(add(table, key.name()) + " unique" + nulls + " " + columns + deferral(key.deferral()));
    }

    /** Null for a row that the key leaves out. */
    private static String entry(TableSpec.Key key) {
        String entry = key.elements().stream()
                .map(element -> "quote_ident(cast(" + element + " as varchar))")
                .map(part -> key.nullsEqual() ? "coalesce(" + part + ", '-')" : part)
                .collect(Collectors.joining(" || ',' || "));
        return key.condition() == null ? entry : "case when " + key.where() + " then " + entry + " end";
    }

    private void addReference(TableSpec table, TableSpec.ForeignKey key, List<String> statements) {
        TableSpec target = unit.mapping(key.target()).table();
        String onDelete = key.onDelete().name().replace('_', ' ');
        if (key.tenantScoped() && key.onDelete() == EntityModel.OnDelete.SET_NULL) {
            if (!sql.postgres()) {
                addClearedInH2(table, key, target, statements);
                return;
            }
            onDelete += " " + list(key.columns().subList(1, key.columns().size()));
        }
        EntityModel.OnDelete onUpdate = key.onUpdate();
        statements.add("%s foreign key %s references %s%s on delete %s%s%s"
                .formatted(
                        add(table, key.name()),
                        list(key.columns()),
                        sql.table(target),
                        target.isExternal() && !key.tenantScoped() ? "" : " " + names(key.targetColumns()),
                        onDelete,
                        onUpdate == null ? "" : " on update " + onUpdate.name().replace('_', ' '),
                        deferral(key.deferral())));
    }

    /** H2 would clear the tenant too. So the key is on the rest, which must be unique, and a check holds the tenant. */
    private void addClearedInH2(TableSpec table, TableSpec.ForeignKey key, TableSpec target, List<String> statements) {
        List<TableSpec.Column> own = key.columns().subList(1, key.columns().size());
        String referred = names(key.targetColumns().subList(1, key.columns().size()));
        statements.add(add(target, key.name() + "$key") + " unique " + referred);
        statements.add("%s foreign key %s references %s %s on delete set null"
                .formatted(add(table, key.name()), list(own), sql.table(target), referred));
        List<String> far = key.targetColumns().stream()
                .map(name -> "far_." + Sql.name(name))
                .toList();
        List<String> near = key.columns().stream()
                .map(column -> Sql.name(table.name().table()) + "." + column.sql())
                .toList();
        statements.add("%s check (not exists (select 1 from %s far_ where %s <> %s and %s))"
                .formatted(
                        add(table, key.name() + "$tenant"),
                        sql.table(target),
                        far.get(0),
                        near.get(0),
                        RelationEnds.equal(far.subList(1, far.size()), near.subList(1, near.size()))));
    }

    private static String names(List<String> columns) {
        return columns.stream().map(Sql::name).collect(Collectors.joining(", ", "(", ")"));
    }

    /** H2 defers nothing. */
    private String deferral(EntityModel.@Nullable Deferral deferral) {
        if (deferral == null || !sql.postgres()) {
            return "";
        }
        return switch (deferral) {
            case NOT_DEFERRABLE -> "";
            case DEFERRABLE -> " deferrable";
            case DEFERRED -> " deferrable initially deferred";
        };
    }

    private static String add(TableSpec table, String constraint) {
        return "alter table " + table.name().sql() + " add constraint " + Sql.name(constraint);
    }

    private static String list(List<TableSpec.Column> columns) {
        return columns.stream().map(TableSpec.Column::sql).collect(Collectors.joining(", ", "(", ")"));
    }
}
