package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.EnumColumn;
import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.hibernate.boot.model.relational.AbstractAuxiliaryDatabaseObject;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;

/** The enum types of the tables, for when Hibernate creates those on PostgreSQL. */
final class GeneratedEnums extends AbstractAuxiliaryDatabaseObject {
    private static final long serialVersionUID = 1;

    private final transient Map<String, EnumColumn> enums = new LinkedHashMap<>();

    GeneratedEnums(EntityLoader unit) {
        super(true);
        unit.mappings().stream()
                .map(EntityMapping::table)
                .filter(TableSpec::isManaged)
                .flatMap(table -> table.columns().stream())
                .forEach(column -> add(column.columnType()));
    }

    private void add(ColumnType type) {
        if (type instanceof ArrayColumn array) {
            add(array.element());
        } else if (type instanceof EnumColumn column) {
            enums.putIfAbsent(column.declared().toString(), column);
        }
    }

    @Override
    public String[] sqlCreateStrings(SqlStringGenerationContext context) {
        return enums.values().stream()
                .map(type -> type.labels().stream()
                        .map(SqlText::quoted)
                        .collect(Collectors.joining(", ", "create type " + type.declared() + " as enum (", ")")))
                .toArray(String[]::new);
    }

    @Override
    public String[] sqlDropStrings(SqlStringGenerationContext context) {
        return enums.keySet().stream()
                .map(name -> "drop type if exists " + name)
                .toArray(String[]::new);
    }
}
