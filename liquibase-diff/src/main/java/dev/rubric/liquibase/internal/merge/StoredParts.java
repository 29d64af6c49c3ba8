package dev.rubric.liquibase.internal.merge;

import static java.util.Objects.requireNonNull;

import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.RowSecurity;
import dev.rubric.liquibase.internal.catalog.SqlWords;
import dev.rubric.liquibase.internal.merge.StoredPart.Kind;
import dev.rubric.liquibase.internal.sql.Ddl;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes schemas apart into what the database holds of them. */
final class StoredParts {
    private final CompiledSchemas schemas;
    private final Map<List<String>, StoredPart> parts = new LinkedHashMap<>();
    private final Set<String> enclosing = new HashSet<>();

    private StoredParts(Schemas schemas) {
        this.schemas = CompiledSchemas.of(schemas);
    }

    /** By path. */
    static Map<List<String>, StoredPart> of(Schemas schemas) {
        StoredParts found = new StoredParts(schemas);
        TableSpec.all(schemas).stream().filter(TableSpec::isManaged).forEach(found::addTable);
        return found.parts;
    }

    private void addTable(TableSpec table) {
        List<String> path = List.of(table.name().toString());
        // What another branch made for a shared table does not fit a tenant's, and likewise with and without history.
        String sort =
                (table.tenant().isPresent() ? "tenant " : "") + (table.history().isPresent() ? "history " : "");
        add(
                Kind.TABLE,
                path,
                sort + "table",
                sort + "key " + Ddl.names(table.primaryKey().columns()),
                table.was());
        table.rowPolicy()
                .ifPresent(policy -> addConstraint(
                        path,
                        "row security",
                        RowSecurity.TENANT_POLICY,
                        Ddl.names(table.tenant().stream().toList()),
                        policy.sql(),
                        Set.of()));
        table.columns().forEach(column -> addColumn(table, column));
        for (IndexForm form : IndexForm.allOf(table)) {
            // Its name has a hash of all that it says.
            addConstraint(
                    path,
                    form.unique() ? "unique key" : "index",
                    form.name(),
                    form.keyed(Ddl.names(table.columns())),
                    String.valueOf(form.predicate()),
                    pathsOf(path, form.reads(Ddl.names(table.columns()))));
        }
        for (TableSpec.Check check : table.checks()) {
            if (!isOfItsColumn(check)) {
                addConstraint(path, "check", check.name(), Ddl.names(check.columns()), check.sql(), Set.of());
            }
        }
        table.foreignKeys().forEach(key -> addReference(path, key));
    }

    private void addReference(List<String> table, TableSpec.ForeignKey key) {
        List<String> target = List.of(key.targetTable().toString());
        Set<List<String>> uses = pathsOf(target, key.targetColumns());
        uses.add(target);
        TableSpec.of(schemas.get(key.target())).uniqueKeys().stream()
                .filter(unique -> Set.copyOf(Ddl.names(unique.columns())).equals(Set.copyOf(key.targetColumns())))
                .forEach(unique -> uses.add(within(target, unique.name())));
        String definition = words(target, key.targetColumns(), key.onDelete(), key.onUpdate(), key.deferral());
        addConstraint(table, "reference", key.name(), Ddl.names(key.columns()), definition, uses);
    }

    private static Set<List<String>> pathsOf(List<String> table, List<String> columns) {
        return columns.stream().map(column -> within(table, column)).collect(Collectors.toCollection(HashSet::new));
    }

    private static boolean isOfItsColumn(TableSpec.Check check) {
        return check.columns().size() == 1;
    }

    private void addColumn(TableSpec table, TableSpec.Column column) {
        List<String> path = List.of(table.name().toString(), column.name());
        FieldModel field = column.field().model();
        List<String> checks = table.checks().stream()
                .filter(check ->
                        isOfItsColumn(check) && check.columns().get(0).name().equals(column.name()))
                .map(TableSpec.Check::sql)
                .sorted()
                .toList();
        String definition = words(
                column.type(),
                column.nullable(),
                column.defaultSql(),
                column.generatedSql(),
                column.collation(),
                column.generation(),
                column.generation() == TableSpec.Generation.IDENTITY
                        ? table.entity().idStart()
                        : null,
                checks,
                meanings(field.value()));
        String unrecorded = table.history().isPresent() && field.hidden() ? " hidden" : "";
        add(Kind.COLUMN, path, column.type().name(), definition + unrecorded, field.was());
        addInside(path, field.value());
        Set<List<String>> uses = requireNonNull(parts.get(path)).uses();
        String generated = column.generatedSql();
        if (generated != null) {
            uses.addAll(pathsOf(path.subList(0, 1), SqlWords.columnsIn(generated, Ddl.names(table.columns()))));
        }
        ValueModel value = field.value().isArray() && field.value().type() instanceof Type.ListOf list
                ? list.item()
                : field.value();
        if (value.isDatabaseEnum() && value.type() instanceof Type.Enumeration enumeration) {
            uses.add(addEnumType(column.type().element().name(), enumeration));
        }
    }

    /** It belongs to no table, since columns of several may share it. */
    private List<String> addEnumType(String name, Type.Enumeration enumeration) {
        List<String> path = List.of("", name);
        String labels = enumeration.members().values().toString();
        parts.put(path, new StoredPart(Kind.TYPE, path, name, "enum", labels, null, Set.of()));
        return path;
    }

    /** What the stored numbers of an enum stand for. */
    private static Map<String, Object> meanings(ValueModel value) {
        return value.type() instanceof Type.Enumeration enumeration ? new TreeMap<>(enumeration.members()) : Map.of();
    }

    private void addInside(List<String> path, ValueModel value) {
        if (value.type() instanceof Type.ListOf list) {
            addNested(within(path, "[]"), list.item(), words(list.distinct(), list.nullableItems()), null);
        } else if (value.type() instanceof Type.Nested nested) {
            addFields(path, nested.schema());
        }
    }

    private void addFields(List<String> path, String schema) {
        if (!enclosing.add(schema)) {
            return;
        }
        SchemaModel model = schemas.get(schema).model();
        SchemaModel.Union union = model.union();
        if (union != null) {
            union.variants().forEach((tag, variant) -> {
                List<String> its = within(path, "(" + tag + ")");
                add(Kind.FIELD, its, "variant", union.tag(), null);
                addFields(its, variant);
            });
        } else {
            for (FieldModel field : model.fields()) {
                String rules = words(field.required(), field.defaultValue());
                addNested(within(path, field.name()), field.value(), rules, field.was());
            }
        }
        enclosing.remove(schema);
    }

    private void addNested(List<String> path, ValueModel value, String rules, @Nullable String was) {
        String type = value.type() instanceof Type.Nested ? "nested" : value.typeName();
        String definition = words(
                type,
                rules,
                value.min(),
                value.max(),
                value.allowed(),
                meanings(value),
                value.precision(),
                value.scale());
        add(Kind.FIELD, path, type, definition, was);
        addInside(path, value);
    }

    private void add(Kind kind, List<String> path, String type, String definition, @Nullable String was) {
        Set<List<String>> uses = new HashSet<>();
        for (int length = 1; length < path.size(); length++) {
            uses.add(path.subList(0, length));
        }
        String place = String.join(".", path).replace(".[]", "[]");
        parts.put(path, new StoredPart(kind, path, place, type, definition, was, uses));
    }

    private void addConstraint(
            List<String> table,
            String kind,
            String name,
            List<String> columns,
            String definition,
            Set<List<String>> targets) {
        Set<List<String>> uses = new HashSet<>(targets);
        uses.add(table);
        uses.addAll(pathsOf(table, columns));
        String place = "the " + kind + " on " + table.get(0) + " (" + String.join(", ", columns) + ")";
        List<String> path = within(table, name);
        parts.put(path, new StoredPart(Kind.CONSTRAINT, path, place, kind, definition, null, uses));
    }

    private static String words(@Nullable Object... values) {
        return Arrays.toString(values);
    }

    private static List<String> within(List<String> path, String name) {
        return Stream.concat(path.stream(), Stream.of(name)).toList();
    }
}
