package dev.rubric.internal.table;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec.Check;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.table.TableSpec.Generation;
import dev.rubric.internal.value.BrokenRule;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out an entity's table. */
final class TableSpecMaker {
    private static final Set<FieldModel.Role> MAY_BE_NULL = Set.of(
            FieldModel.Role.DATA, FieldModel.Role.DELETED_AT, FieldModel.Role.CREATED_BY, FieldModel.Role.UPDATED_BY);

    private final CompiledSchema schema;
    private final EntityModel entity;
    private final ZoneId zone;
    private final List<Column> columns;

    TableSpecMaker(CompiledSchema schema) {
        this.schema = schema;
        this.entity = schema.model().requireEntity();
        this.zone = schema.schemas().settings().zone();
        this.columns = schema.compiledFields().stream().map(this::column).toList();
    }

    TableSpec make() {
        TableSpec.Key primaryKey = new TableSpec.Key(
                name(List.of(), "pkey", ""),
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
                entity.view() ? List.of() : checks());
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
                name(on, "key", definition),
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

    /** What is not said adds nothing to a constraint's name, which earlier releases gave too. */
    private static String said(@Nullable Object option) {
        return option == null ? "" : " " + option;
    }

    private static TableSpec.Name nameOf(EntityModel entity) {
        return new TableSpec.Name(entity.databaseSchema(), entity.table());
    }

    private Column column(CompiledField field) {
        FieldModel model = field.model();
        SqlType type = field.columnType().declared();
        SqlType written = model.value().sqlType();
        Generation generation = Generation.NONE;
        if (written != null && written.isSerial()) {
            generation = Generation.SERIAL;
        } else if (model.role() == FieldModel.Role.GENERATED_KEY
                || model.traits().sequence()) {
            generation = model.value().type() == Scalar.INT ? Generation.IDENTITY : Generation.JAVA;
        }
        boolean nullable = !model.required()
                && !model.traits().notNull()
                && generation != Generation.IDENTITY
                && MAY_BE_NULL.contains(model.role());
        List<String> formerNames = Stream.ofNullable(model.was())
                .flatMap(was -> isRelationKey(model)
                        ? Stream.of(Names.column(was + "Id"), was, Names.column(was))
                        : Stream.of(was, Names.column(was)))
                .filter(former -> !former.equals(model.column()))
                .distinct()
                .toList();
        return new Column(field, model.column(), type, nullable, defaultSql(field, type), generation, formerNames);
    }

    /** On a {@code belongsTo}, {@code was} may be the relation's former name. */
    private boolean isRelationKey(FieldModel field) {
        return entity.relations().stream()
                .anyMatch(relation -> relation.kind() == EntityModel.Relation.Kind.BELONGS_TO
                        && relation.fields().equals(List.of(field.name())));
    }

    private @Nullable String defaultSql(CompiledField field, SqlType type) {
        FieldModel model = field.model();
        return switch (model.role()) {
            case GENERATED_KEY -> model.value().type() == Scalar.UUID ? "gen_random_uuid()" : null;
            case CREATED_AT, UPDATED_AT -> now(type);
            case VERSION -> "0";
            case DELETED_AT, CREATED_BY, UPDATED_BY -> null;
            case DATA, TENANT -> {
                Object value = field.defaultValue();
                if (model.defaultValue() == FieldModel.Default.NOW) {
                    yield now(
                            type.scalar().isPresent()
                                    ? type
                                    : SqlType.of(model.value().stored().sqlName()));
                }
                String declared = model.traits().sqlDefault();
                yield value != null
                        ? field.columnType().literal(value)
                        : "NULL".equalsIgnoreCase(declared) ? null : declared;
            }
        };
    }

    /** In the schemas' zone, not the session's. */
    private String now(SqlType type) {
        if (type.name().equals("timestamptz")) {
            return "now()";
        }
        return "(now() AT TIME ZONE " + Sql.zone(zone) + ")"
                + (type.name().equals("timestamp") ? "" : "::" + type.name());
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
                name(on, "idx", said(sql) + said(index.using()) + said(where)), on, sql, index.using(), where);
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
                name(on, "fkey", definition),
                on,
                reference.target(),
                nameOf(other),
                referred,
                reference.onDelete(),
                reference.onUpdate(),
                reference.deferral(),
                scoped);
    }

    private List<Check> checks() {
        Map<String, Check> checks = new LinkedHashMap<>();
        for (Column column : columns) {
            ValueModel value = column.field().model().value();
            ValueModel.Bound min = value.min();
            ValueModel.Bound max = value.max();
            String field = column.field().name();
            if (min != null && !(value.isSized() && min.value().equals(0L))) {
                add(checks, "min", bound(column, ">", min), List.of(column), field, BrokenRule.below(value, min));
            }
            if (max != null && !typeHolds(column, max)) {
                add(checks, "max", bound(column, "<", max), List.of(column), field, BrokenRule.above(value, max));
            }
            if (!(value.isDatabaseEnum() ? value.oneOf() : value.allowed()).isEmpty()) {
                String sql = Sql.condition(new Condition.In(field, value.allowed()), schema);
                add(checks, "enum", sql, List.of(column), field, BrokenRule.notAllowed(value));
            }
        }
        for (SchemaModel.Check check : schema.model().checks()) {
            add(
                    checks,
                    "check",
                    Sql.condition(check.condition(), schema),
                    columnsOf(check.condition().fields().distinct().toList()),
                    check.field(),
                    BrokenRule.worded(ErrorCodes.CHECK, check.message()));
        }
        return List.copyOf(checks.values());
    }

    private void add(
            Map<String, Check> checks, String kind, String sql, List<Column> on, String field, BrokenRule brokenRule) {
        checks.putIfAbsent(sql, new Check(name(on, kind, sql), sql, on, field, brokenRule));
    }

    private static boolean typeHolds(Column column, ValueModel.Bound max) {
        Integer length = column.type().length();
        return length != null && max.value().equals((long) length);
    }

    private static String bound(Column column, String sign, ValueModel.Bound bound) {
        ValueModel value = column.field().model().value();
        String operator = " " + sign + (bound.exclusive() ? " " : "= ");
        if (!value.isSized()) {
            return column.sql() + operator + column.columnType().literal(bound.value());
        } else if (value.isArray()) {
            return "cardinality(" + column.sql() + ")" + operator + bound.value();
        } else if (value.hasTextForm()) {
            return "char_length(" + column.sql() + "::text)" + operator + bound.value();
        }
        String size = value.type() instanceof Type.ListOf
                ? column.type().name() + "_array_length"
                : value.type() == Scalar.BYTES ? "octet_length" : "char_length";
        return size + "(" + column.sql() + ")" + operator + bound.value();
    }

    private Column columnOf(String field) {
        return columns.get(schema.field(field).index());
    }

    private List<Column> columnsOf(List<String> fields) {
        return fields.stream().map(this::columnOf).toList();
    }

    /**
     * The hash of all that a constraint says keeps {@code a_b.c} apart from {@code a.b_c}, and lets a changed
     * constraint be built beside the one that it replaces.
     */
    private String name(List<Column> on, String kind, String definition) {
        List<String> parts = new ArrayList<>(List.of(entity.table()));
        on.forEach(column -> parts.add(column.name()));
        parts.add(kind);
        return Names.withHash(String.join("_", parts), String.join("\0", parts) + "\0" + definition);
    }
}
