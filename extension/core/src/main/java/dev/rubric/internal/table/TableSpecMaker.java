package dev.rubric.internal.table;

import static dev.rubric.internal.table.ConstraintNames.said;

import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.table.TableSpec.Column;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out an entity's table. */
final class TableSpecMaker {
    private final CompiledSchema schema;
    private final EntityModel entity;
    private final List<Column> columns;

    TableSpecMaker(CompiledSchema schema) {
        this.schema = schema;
        this.entity = schema.model().requireEntity();
        this.columns = new TableColumns(schema).make();
    }

    TableSpec make() {
        TableSpec.Key primaryKey = new TableSpec.Key(
                ConstraintNames.of(entity, List.of(), "pkey", ""),
                columnsOf(entity.key().isEmpty() ? List.of() : led(entity, entity.key())),
                null,
                entity.key().stream().findFirst().orElse(""),
                null,
                false,
                null,
                false);
        List<TableSpec.Key> uniqueKeys =
                entity.uniqueKeys().stream().map(this::uniqueKey).toList();
        return new TableSpec(
                schema,
                nameOf(entity),
                entity.tableWas(),
                columns,
                primaryKey,
                uniqueKeys,
                indexes(primaryKey, uniqueKeys),
                entity.references().stream()
                        .filter(this::isHeld)
                        .map(this::foreignKey)
                        .toList(),
                entity.view() ? List.of() : new TableChecks(schema, columns).make());
    }

    /** The fields, after the tenant's where there is one. */
    private static List<String> led(EntityModel owner, List<String> fields) {
        EntityModel.Tenant tenant = owner.tenant();
        return tenant == null
                ? fields
                : Stream.concat(Stream.of(tenant.field()), fields.stream())
                        .distinct()
                        .toList();
    }

    private TableSpec.Key uniqueKey(EntityModel.UniqueKey unique) {
        List<Column> on = columnsOf(unique.acrossTenants() ? unique.fields() : led(entity, unique.fields()));
        Condition live = schema.model()
                .field(FieldModel.Role.DELETED_AT)
                .map(field -> new Condition.IsNull(field.name()))
                .orElse(null);
        List<Condition> parts =
                Stream.of(unique.where(), live).filter(Objects::nonNull).toList();
        String where = predicate(
                parts.size() == 2
                        ? new Condition.Junction(true, parts)
                        : parts.stream().findFirst().orElse(null));
        List<String> folded = on.stream()
                .filter(column -> column.field().model().traits().ignoreCase())
                .map(Column::name)
                .toList();
        String definition = where
                + (folded.isEmpty() ? "" : " lower" + folded)
                + (unique.nullsEqual() ? " nulls equal" : "")
                + said(unique.deferral());
        return new TableSpec.Key(
                ConstraintNames.of(entity, on, "key", definition),
                on,
                where,
                unique.reportedOn(),
                unique.where(),
                unique.nullsEqual(),
                unique.deferral(),
                !folded.isEmpty());
    }

    private @Nullable String predicate(@Nullable Condition condition) {
        return condition == null ? null : Sql.condition(condition, schema);
    }

    private static TableSpec.Name nameOf(EntityModel entity) {
        return new TableSpec.Name(entity.databaseSchema(), entity.table());
    }

    private List<TableSpec.Index> indexes(TableSpec.Key primaryKey, List<TableSpec.Key> uniqueKeys) {
        Set<EntityModel.Index> wanted =
                entity.indexes().stream().map(this::withTenant).collect(Collectors.toCollection(LinkedHashSet::new));
        List<List<String>> served = Stream.concat(
                        wanted.stream()
                                .filter(index -> index.using() == null && index.where() == null)
                                .map(EntityModel.Index::fields),
                        Stream.concat(Stream.of(primaryKey), uniqueKeys.stream())
                                .filter(key -> key.where() == null && !key.ignoresCase())
                                .map(key -> key.columns().stream()
                                        .map(column -> column.field().name())
                                        .toList()))
                .toList();
        entity.references().stream()
                .filter(reference -> reference.indexed() && !entity.view())
                .map(reference -> led(entity, reference.fields()))
                .filter(fields -> served.stream().noneMatch(index -> beginsWith(index, fields)))
                .forEach(fields -> wanted.add(new EntityModel.Index(fields, null, null, null)));
        return wanted.stream().map(this::index).toList();
    }

    /** Other methods cannot compare a plain column without an extension. */
    private EntityModel.Index withTenant(EntityModel.Index index) {
        EntityModel.Tenant tenant = entity.tenant();
        if (tenant == null || index.using() != null) {
            return index;
        }
        return index.sql() == null
                ? new EntityModel.Index(led(entity, index.fields()), null, null, index.where())
                : new EntityModel.Index(
                        List.of(), columnOf(tenant.field()).sql() + ", " + index.sql(), null, index.where());
    }

    private static boolean beginsWith(List<String> index, List<String> fields) {
        return index.size() >= fields.size() && index.subList(0, fields.size()).containsAll(fields);
    }

    private TableSpec.Index index(EntityModel.Index index) {
        boolean nested = index.fields().stream().anyMatch(field -> field.contains("."));
        List<Column> on = nested ? List.of() : columnsOf(index.fields());
        String sql = nested
                ? index.fields().stream()
                        .map(field -> Sql.value(ValuePath.of(schema, field)))
                        .collect(Collectors.joining(", "))
                : index.sql();
        String where = predicate(index.where());
        return new TableSpec.Index(
                ConstraintNames.of(entity, on, "idx", said(sql) + said(index.using()) + said(where)),
                on,
                sql,
                index.using(),
                where);
    }

    /** A view has no foreign keys, none can refer to it, and none leads to another database. */
    private boolean isHeld(EntityModel.Reference reference) {
        EntityModel target = schema.schemas().get(reference.target()).model().requireEntity();
        return !entity.view() && !target.view() && entity.sharesUnit(target);
    }

    private TableSpec.ForeignKey foreignKey(EntityModel.Reference reference) {
        SchemaModel target = schema.schemas().get(reference.target()).model();
        EntityModel other = target.requireEntity();
        EntityModel.Tenant theirs = other.tenant();
        boolean scoped = theirs != null && !reference.referred().contains(theirs.field());
        List<Column> on = columnsOf(scoped ? led(entity, reference.fields()) : reference.fields());
        List<String> referred = (scoped ? led(other, reference.referred()) : reference.referred())
                .stream().map(field -> target.field(field).column()).toList();
        String definition = nameOf(other) + " " + reference.onDelete()
                + said(reference.referred().equals(other.key()) ? null : referred)
                + said(reference.onUpdate())
                + said(reference.deferral());
        return new TableSpec.ForeignKey(
                ConstraintNames.of(entity, on, "fkey", definition),
                on,
                reference.target(),
                nameOf(other),
                referred,
                reference.onDelete(),
                reference.onUpdate(),
                reference.deferral(),
                scoped);
    }

    private Column columnOf(String field) {
        return columns.get(schema.field(field).index());
    }

    private List<Column> columnsOf(List<String> fields) {
        return fields.stream().map(this::columnOf).toList();
    }
}
