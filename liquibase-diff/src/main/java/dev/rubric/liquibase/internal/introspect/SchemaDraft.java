package dev.rubric.liquibase.internal.introspect;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.LiveType;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The declaration of one existing table or view, as it is put together. */
final class SchemaDraft {
    final LiveTable table;
    final String name;

    /** The index that serves as its key; null for a {@code @view}. */
    final LiveTable.@Nullable Index keyIndex;

    /** Without the tenant column, unless that is all of it. */
    final List<String> key;

    /** The column of its {@code @tenant}. */
    final @Nullable String tenant;

    final DeclaredNames names = new DeclaredNames();

    /** By column. */
    final Map<String, FieldDraft> fields = new LinkedHashMap<>();

    final List<String> relations = new ArrayList<>();

    /** They begin with those that name the table and its key. */
    final List<String> directives = new ArrayList<>();

    final List<String> leftOut = new ArrayList<>();

    /** The columns that its history lacks. */
    private final Set<String> hidden = new HashSet<>();

    private final String preamble;
    private final int leadingDirectives;

    /** With the table's key if the language takes it for one, and otherwise as a {@code @view}. */
    static SchemaDraft of(LiveTable table, TableSpec.Name stored, String name, FieldTypes types) {
        return keyed(table, stored, name, types, null)
                .orElseGet(() -> new SchemaDraft(table, stored, name, null, types, null));
    }

    static Optional<SchemaDraft> keyed(
            LiveTable table, TableSpec.Name stored, String name, FieldTypes types, @Nullable String tenant) {
        return table.key()
                .filter(key -> table.kind() == LiveTable.Kind.TABLE
                        && (tenant == null || key.columns().contains(tenant)))
                .filter(key -> key.columns().stream()
                        .allMatch(column ->
                                types.field("key", table, table.column(column)).isPresent()))
                .map(key -> new SchemaDraft(table, stored, name, key, types, tenant))
                .filter(draft -> GuessTrials.load(draft.alone()).isPresent());
    }

    private SchemaDraft(
            LiveTable table,
            TableSpec.Name stored,
            String name,
            LiveTable.@Nullable Index keyIndex,
            FieldTypes types,
            @Nullable String tenant) {
        this.tenant = tenant;
        this.table = table;
        this.name = name;
        this.keyIndex = keyIndex;
        this.key = keyIndex == null ? List.of() : withoutTenant(keyIndex.columns());
        this.preamble = types.sharedEnums();
        for (LiveTable.Column column : table.columns()) {
            types.field(names.claim(DeclaredNames.field(column.name())), table, column)
                    .ifPresentOrElse(field -> add(field, column), () -> leaveOut(column));
        }
        String schema = stored.schema();
        directives.add((isView() ? "@view(" : "@table(") + Literals.quote(stored.table())
                + (schema == null ? "" : ", schema: " + Literals.quote(schema)) + ")");
        if (key.size() > 1) {
            directives.add("@primary(" + fieldsOf(key) + ")");
        }
        if (tenant != null) {
            directives.add("@tenant(" + field(tenant).name() + ", rowSecurity)");
        } else {
            table.security().tenantPolicy().ifPresent(policy -> leftOut.add("policy " + policy.name()));
        }
        this.leadingDirectives = directives.size();
        if (table.partitionKey() != null) {
            leftOut.add("PARTITION BY " + table.partitionKey() + ", and the partitions");
        }
    }

    /** A key or an index is declared without the tenant column, unless it has no other. */
    List<String> withoutTenant(List<String> columns) {
        return columns.size() == 1
                ? columns
                : columns.stream().filter(column -> !column.equals(tenant)).toList();
    }

    void addHistory(LiveHistory history) {
        if (isView()) {
            leftOut.add("its history, " + history.table().name());
        } else {
            directives.add("@history");
            hidden.addAll(fields.keySet());
            hidden.removeAll(history.table().columnNames());
        }
    }

    boolean isView() {
        return keyIndex == null;
    }

    private void add(FieldDraft field, LiveTable.Column column) {
        field.options().addAll(field.head().equals("list") ? 1 : 0, presence(field, column));
        if (!Names.column(field.name()).equals(column.name())) {
            field.options().add("column: " + Literals.quote(column.name()));
        }
        fields.put(column.name(), field);
        for (LiveType type = column.declared();
                type != null && table.kind() == LiveTable.Kind.TABLE;
                type = type.inner()) {
            if (type.kind() == LiveType.Kind.DOMAIN) {
                leftOut.add("the domain of " + column.name() + ", " + type.printed()
                        + type.checks().stream().map(" "::concat).collect(Collectors.joining()));
            }
        }
    }

    /** Whether it is the key, is required, and is numbered by the database. */
    private List<String> presence(FieldDraft field, LiveTable.Column column) {
        boolean id = field.name().equals("id");
        boolean serial = isSerial(table, column);
        if (isGeneratedKey(column, field)) {
            return id ? List.of() : List.of("primary", "auto");
        } else if (key.equals(List.of(column.name()))) {
            return id && !serial ? List.of("primary", "auto: false") : List.of("primary");
        }
        if (column.name().equals(tenant)) {
            return List.of();
        }
        List<String> options = new ArrayList<>(id && isView() ? List.of("primary: false") : List.of());
        if (isIdentity(column) && !serial) {
            options.add("auto");
        } else if (isRequired(column) && !serial) {
            options.add("required");
        }
        return options;
    }

    /** A view's column can be null whatever its domain says, as after an outer join. */
    boolean isRequired(LiveTable.Column column) {
        return !column.nullable()
                || (table.kind() == LiveTable.Kind.TABLE && column.declared().notNull());
    }

    static boolean isIdentity(LiveTable.Column column) {
        return column.generation().counts() && column.generation() != LiveTable.Generation.SERIAL;
    }

    /** A field that refers cannot say {@code auto}, so its identity is spelled as a serial, which a plan takes for the same. */
    static boolean isSerial(LiveTable table, LiveTable.Column column) {
        SqlType type = column.type();
        return type != null
                && !column.nullable()
                && type.scalar().equals(Optional.of(Scalar.INT))
                && (column.generation() == LiveTable.Generation.SERIAL
                        || (isIdentity(column) && refers(table, column)));
    }

    private static boolean refers(LiveTable table, LiveTable.Column column) {
        return table.foreignKeys().stream().anyMatch(key -> key.columns().equals(List.of(column.name())));
    }

    boolean isGeneratedKey(LiveTable.Column column, FieldDraft field) {
        String sql = requireNonNullElse(column.defaultSql(), "");
        return key.equals(List.of(column.name()))
                && !refers(table, column)
                && switch (field.scalar()) {
                    case INT -> isIdentity(column) || sql.matches("nextval\\('(?:[^']|'')*'::regclass\\)");
                    case UUID -> TableMatch.saysRandomUuid(sql);
                    default -> false;
                };
    }

    boolean declares(List<String> columns) {
        return fields.keySet().containsAll(columns);
    }

    FieldDraft field(String column) {
        return requireNonNull(fields.get(column));
    }

    String fieldsOf(List<String> columns) {
        return columns.stream().map(column -> field(column).name()).collect(Collectors.joining(", "));
    }

    private void leaveOut(LiveTable.Column column) {
        boolean needed = !column.nullable() && column.defaultSql() == null;
        leftOut.add("column " + Ddl.column(column)
                + (needed ? " NOT NULL; until it has a default, no record can be inserted" : ""));
    }

    void leaveOut(LiveTable.Constraint constraint) {
        leftOut.add(describe(constraint));
    }

    /** For one that is declared, but for a clause that the language lacks. */
    void leaveOutClauses(LiveTable.Constraint constraint) {
        leftOut.add("the other clauses of " + describe(constraint));
    }

    private static String describe(LiveTable.Constraint constraint) {
        boolean statement = constraint instanceof LiveTable.Index index && !index.constraint();
        return (statement ? "" : "constraint " + constraint.name() + " ") + constraint.definition();
    }

    static String remarks(List<String> leftOut) {
        return leftOut.stream()
                .map(thing -> "// Left alone: " + TextEscapes.line(thing) + "\n")
                .collect(Collectors.joining());
    }

    /** Text that loads by itself. */
    String alone() {
        return preamble + text(List.of(), "");
    }

    String text() {
        return whyOnlyRead() + text(relations, remarks(leftOut));
    }

    private String whyOnlyRead() {
        if (!isView() || table.kind() != LiveTable.Kind.TABLE) {
            return "";
        } else if (table.key().isPresent()) {
            return "// This table's key has a type that cannot be a key here, so it is only read.\n";
        }
        return table.indexes().stream().anyMatch(LiveTable.Index::unique)
                ? "// This table has no primary key, nor a plain unique key of NOT NULL columns, so it is only read.\n"
                : "// This table has no key, so it is only read.\n";
    }

    /** Text that loads by itself, with only the key, these columns and these directives. */
    String excerpt(List<String> columns, List<String> rules) {
        return preamble
                + block(
                        Stream.of(
                                Stream.of(key.stream(), Stream.ofNullable(tenant), columns.stream())
                                        .flatMap(some -> some)
                                        .distinct()
                                        .map(column -> field(column).text()),
                                directives.stream().limit(leadingDirectives),
                                rules.stream()),
                        "");
    }

    String text(List<String> withRelations, String remarks) {
        return block(
                Stream.of(
                        fields.keySet().stream()
                                .map(column ->
                                        field(column).text() + (hidden.contains(column) ? " | {hidden: true}" : "")),
                        withRelations.stream(),
                        directives.stream()),
                remarks);
    }

    private String block(Stream<Stream<String>> parts, String remarks) {
        return parts.flatMap(lines -> lines)
                .map(line -> "    " + line + "\n")
                .collect(Collectors.joining("", "@schema " + name + " {\n", remarks.indent(4) + "}\n"));
    }
}
