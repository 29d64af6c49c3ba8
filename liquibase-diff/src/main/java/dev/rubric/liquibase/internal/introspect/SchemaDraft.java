package dev.rubric.liquibase.internal.introspect;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.TextEscapes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** The declaration of one existing table, as it is put together. */
final class SchemaDraft {

    record Field(String name, String type, List<String> options) {}

    final LiveTable table;
    final String name;
    final List<String> key;
    final DeclaredNames names = new DeclaredNames();

    /** By column. */
    final Map<String, Field> fields = new LinkedHashMap<>();

    final List<String> relations = new ArrayList<>();
    final Set<String> referring = new HashSet<>();
    final List<String> directives = new ArrayList<>();
    final List<String> leftOut = new ArrayList<>();

    /** Why no schema can stand for the table. */
    static Optional<String> obstacleTo(LiveTable table) {
        Optional<LiveTable.Index> key = table.key();
        if (key.isEmpty()) {
            return Optional.of("it has no primary key");
        }
        return key.get().columns().stream()
                .map(table::column)
                .filter(column -> !isDeclarable(column) || !canBeKey(scalarOf(column)))
                .findFirst()
                .map(column -> "a key cannot be " + Ddl.column(column));
    }

    private static boolean canBeKey(Scalar scalar) {
        return !scalar.isJson();
    }

    private static boolean isDeclarable(LiveTable.Column column) {
        return column.type() != null && column.generation() != LiveTable.Generation.COMPUTED;
    }

    static Scalar scalarOf(LiveTable.Column column) {
        return requireNonNull(column.type()).scalar().orElseThrow();
    }

    SchemaDraft(LiveTable table, String name) {
        this.table = table;
        this.name = name;
        this.key = table.key().orElseThrow().columns();
        for (LiveTable.Column column : table.columns()) {
            if (isDeclarable(column)) {
                fields.put(column.name(), field(column));
                // Neither a domain nor a collation reads as a type.
                if (SqlType.parse(column.typeSql())
                        .filter(type -> type.scalar().isPresent())
                        .isEmpty()) {
                    leftOut.add("the domain or collation of " + column.name() + ", " + column.typeSql());
                }
            } else {
                boolean needed = !column.nullable() && column.defaultSql() == null;
                leftOut.add("column " + Ddl.column(column)
                        + (needed ? " NOT NULL; until it has a default, no record can be inserted" : ""));
            }
        }
        if (table.partitionKey() != null) {
            leftOut.add("PARTITION BY " + table.partitionKey() + ", and the partitions");
        }
        String schema = table.name().schema();
        directives.add("@table(" + Literals.quote(table.name().table())
                + (schema == null ? "" : ", schema: " + Literals.quote(schema)) + ")");
        if (key.size() > 1) {
            directives.add("@primary(" + fieldsOf(key) + ")");
        }
    }

    private Field field(LiveTable.Column column) {
        String field = names.claim(DeclaredNames.field(column.name()));
        Scalar scalar = scalarOf(column);
        List<String> options = new ArrayList<>();
        boolean isKey = key.equals(List.of(column.name()));
        if (isKey) {
            options.addAll(keyOptions(field, column));
        } else if (!column.nullable() && !column.generation().counts()) {
            options.add("required");
        }
        options.addAll(typeOptions(column, isKey));
        if (!Names.column(field).equals(column.name())) {
            options.add("column: " + Literals.quote(column.name()));
        }
        return new Field(field, scalar.keyword(), options);
    }

    static boolean isGenerated(LiveTable.Column column) {
        String defaultSql = requireNonNullElse(column.defaultSql(), "");
        return switch (scalarOf(column)) {
            case INT -> column.generation().counts() || defaultSql.startsWith("nextval(");
            case UUID -> TableMatch.saysRandomUuid(defaultSql);
            default -> false;
        };
    }

    private static List<String> keyOptions(String field, LiveTable.Column column) {
        if (field.equals("id")) {
            return isGenerated(column) ? List.of() : List.of("primary", "auto: false");
        }
        return isGenerated(column) ? List.of("primary", "auto") : List.of("primary");
    }

    private static List<String> typeOptions(LiveTable.Column column, boolean isKey) {
        SqlType type = requireNonNull(column.type());
        List<Integer> modifiers = type.modifiers();
        boolean counts = column.generation().counts();
        if (column.generation() == LiveTable.Generation.SERIAL || (counts && !isKey)) {
            return List.of("sqlType: " + Literals.quote(Ddl.serial(type)));
        } else if (type.name().equals("varchar") && !modifiers.isEmpty()) {
            return List.of("max: " + modifiers.get(0));
        } else if (type.name().equals("numeric") && !modifiers.isEmpty()) {
            return List.of("precision: " + modifiers.get(0), "scale: " + modifiers.get(1));
        }
        return type.equals(SqlType.of(scalarOf(column).sqlName()))
                ? List.of()
                : List.of("sqlType: " + Literals.quote(Ddl.type(type).replace("bpchar(", "char(")));
    }

    String fieldsOf(List<String> columns) {
        return columns.stream()
                .map(column -> requireNonNull(fields.get(column)).name)
                .collect(Collectors.joining(", "));
    }

    void leaveOut(LiveTable.Constraint constraint) {
        boolean statement = constraint instanceof LiveTable.Index index && !index.constraint();
        leftOut.add((statement ? "" : "constraint " + constraint.name() + " ") + constraint.definition());
    }

    static String remarks(List<String> leftOut) {
        return leftOut.stream()
                .map(thing -> "// Left alone: " + TextEscapes.line(thing) + "\n")
                .collect(Collectors.joining());
    }

    String text() {
        List<String> lines = new ArrayList<>();
        fields.values()
                .forEach(field ->
                        lines.add(field.name + ": " + field.type + Literals.arguments(field.options.stream())));
        lines.addAll(relations);
        lines.addAll(directives);
        String body = lines.stream().map(line -> "    " + line + "\n").collect(Collectors.joining());
        return "@schema " + name + " {\n" + body + remarks(leftOut).indent(4) + "}\n";
    }
}
