package dev.rubric.liquibase.internal.introspect;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.SequenceDdl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the field type of a column. A domain is declared as its base type, whose limits Java can then check. */
final class FieldTypes {
    /** The {@code @enum} of each type that several columns have, by the type's SQL. */
    private final Map<String, String> sharedNames = new HashMap<>();

    private final List<String> sharedEnums = new ArrayList<>();
    private final Map<String, Boolean> loadable = new HashMap<>();

    /** An enum that several columns have is declared once, so that a new value is added in one place. */
    FieldTypes(List<LiveTable> tables, DeclaredNames names) {
        tables.stream()
                .flatMap(table -> table.columns().stream())
                .map(column -> column.declared().base())
                .map(type -> type.kind() == LiveType.Kind.ARRAY ? requireNonNull(type.inner()) : type)
                .filter(FieldTypes::isEnum)
                .collect(Collectors.groupingBy(LiveType::sql, LinkedHashMap::new, Collectors.toList()))
                .forEach((sql, uses) -> SqlType.parse(sql)
                        .filter(type -> uses.size() > 1
                                && loads(new FieldDraft("a", inline(uses.get(0)), List.of(), Scalar.STRING)))
                        .ifPresent(type -> {
                            List<String> parts = type.nameParts();
                            String wanted = DeclaredNames.enumeration(parts.get(parts.size() - 1));
                            String name = names.claim(names.isTaken(wanted) ? wanted + "Enum" : wanted);
                            sharedNames.put(sql, name);
                            sharedEnums.add("@enum " + name + " { " + labels(uses.get(0)) + " }\n");
                        }));
    }

    String sharedEnums() {
        return String.join("", sharedEnums);
    }

    /** The first spelling that loads. Its options can be added to. */
    Optional<FieldDraft> field(String name, LiveTable table, LiveTable.Column column) {
        SqlType type = column.type();
        if (type == null) {
            return Optional.empty();
        }
        LiveType base = column.declared().base();
        Scalar scalar = type.scalar().orElse(null);
        String sqlType = "sqlType: " + Literals.quote(base.sql());
        List<FieldDraft> spellings = new ArrayList<>();
        if (scalar != null) {
            List<String> options = SchemaDraft.isSerial(table, column)
                    ? List.of("sqlType: " + Literals.quote(SequenceDdl.serial(type)))
                    : scalarOptions(type, scalar);
            spellings.add(new FieldDraft(name, scalar.keyword(), options, scalar));
        } else if (base.kind() == LiveType.Kind.ARRAY) {
            // PostgreSQL lets any array hold nulls.
            Stream.of(item(requireNonNull(base.inner())), "string")
                    .map(item -> new FieldDraft(name, "list", List.of(item, "nullableItems", sqlType), Scalar.JSON))
                    .forEach(spellings::add);
        } else if (isEnum(base)) {
            spellings.add(new FieldDraft(name, enumeration(base), List.of(sqlType), Scalar.STRING));
        }
        spellings.add(new FieldDraft(name, "string", List.of(sqlType), Scalar.STRING));
        return spellings.stream()
                .filter(this::loads)
                .findFirst()
                .map(field -> new FieldDraft(name, field.head(), new ArrayList<>(field.options()), field.scalar()));
    }

    private boolean loads(FieldDraft field) {
        return loadable.computeIfAbsent(
                field.head() + Literals.arguments(field.options().stream()),
                type -> GuessTrials.load(sharedEnums() + "@schema sample { id: int, value: " + type + " }")
                        .isPresent());
    }

    private static List<String> scalarOptions(SqlType type, Scalar scalar) {
        List<Integer> modifiers = type.modifiers();
        if (type.name().equals("varchar") && !modifiers.isEmpty()) {
            return List.of("max: " + modifiers.get(0));
        } else if (type.name().equals("numeric")
                && !modifiers.isEmpty()
                && modifiers.get(1) >= 0
                && modifiers.get(1) <= modifiers.get(0)) {
            return List.of("precision: " + modifiers.get(0), "scale: " + modifiers.get(1));
        }
        return type.equals(SqlType.of(scalar.sqlName()))
                ? List.of()
                : List.of("sqlType: " + Literals.quote(Ddl.type(type).replace("bpchar(", "char(")));
    }

    private String item(LiveType element) {
        return isEnum(element)
                ? enumeration(element)
                : SqlType.parse(element.base().printed())
                        .flatMap(SqlType::scalar)
                        .orElse(Scalar.STRING)
                        .keyword();
    }

    private static boolean isEnum(LiveType type) {
        return type.kind() == LiveType.Kind.ENUM && !type.labels().isEmpty();
    }

    private String enumeration(LiveType type) {
        return sharedNames.getOrDefault(type.sql(), inline(type));
    }

    private static String inline(LiveType type) {
        return "enum(" + labels(type) + ")";
    }

    private static String labels(LiveType type) {
        return type.labels().stream().map(Literals::quote).collect(Collectors.joining(", "));
    }
}
