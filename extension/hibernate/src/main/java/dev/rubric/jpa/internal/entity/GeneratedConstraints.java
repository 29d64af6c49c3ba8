package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hibernate.boot.model.relational.AbstractAuxiliaryDatabaseObject;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;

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
        return unit.mappings().stream()
                .filter(mapping -> !mapping.table().isExternal())
                .flatMap(mapping -> statements(mapping.table()).stream())
                .toArray(String[]::new);
    }

    /** They go with their tables. */
    @Override
    public String[] sqlDropStrings(SqlStringGenerationContext context) {
        return new String[0];
    }

    private List<String> statements(TableSpec table) {
        List<String> statements = new ArrayList<>();
        String alter = "alter table " + table.name().sql();
        Function<String, String> add = name -> alter + " add constraint " + Sql.name(name);
        Long start = table.entity().idStart();
        if (start != null) {
            statements.add(alter + " alter column "
                    + table.primaryKey().columns().get(0).sql() + " restart with " + start);
        }
        for (TableSpec.Key key : table.uniqueKeys()) {
            statements.add(
                    sql.postgres() && key.where() != null
                            ? "create unique index %s on %s %s where %s"
                                    .formatted(
                                            Sql.name(key.name()), table.name().sql(), list(key.columns()), key.where())
                            : add.apply(key.name()) + " unique " + list(key.columns()));
        }
        for (TableSpec.ForeignKey key : table.foreignKeys()) {
            statements.add("%s foreign key (%s) references %s on delete %s"
                    .formatted(
                            add.apply(key.name()),
                            key.column().sql(),
                            sql.table(unit.mapping(key.target()).table()),
                            key.onDelete().name().replace('_', ' ')));
        }
        if (sql.postgres()) {
            table.checks().forEach(check -> statements.add(add.apply(check.name()) + " check (" + check.sql() + ")"));
            table.columns().stream()
                    .filter(column -> column.defaultSql() != null)
                    .forEach(column ->
                            statements.add(alter + " alter " + column.sql() + " set default " + column.defaultSql()));
        }
        return statements;
    }

    private static String list(List<TableSpec.Column> columns) {
        return columns.stream().map(TableSpec.Column::sql).collect(Collectors.joining(", ", "(", ")"));
    }
}
