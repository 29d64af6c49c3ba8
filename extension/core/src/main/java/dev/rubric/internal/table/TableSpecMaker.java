package dev.rubric.internal.table;

import static java.util.Objects.requireNonNull;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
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
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out an entity's table. */
final class TableSpecMaker {
    private static final long LONGEST_VARCHAR = 10_485_760;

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
        List<Column> key = columnsOf(entity.key());
        String live = schema.model()
                .field(FieldModel.Role.DELETED_AT)
                .map(field -> Sql.name(field.column()) + " IS NULL")
                .orElse(null);
        TableSpec.Key primaryKey = new TableSpec.Key(
                name(List.of(), "pkey", ""), key, null, entity.key().get(0));
        List<TableSpec.Key> uniqueKeys = entity.uniqueKeys().stream()
                .map(unique -> {
                    List<Column> on = columnsOf(unique.fields());
                    return new TableSpec.Key(name(on, "key", String.valueOf(live)), on, live, unique.reportedOn());
                })
                .toList();
        return new TableSpec(
                schema,
                nameOf(entity),
                entity.tableWas(),
                columns,
                primaryKey,
                uniqueKeys,
                indexes(primaryKey, uniqueKeys),
                entity.references().stream().map(this::foreignKey).toList(),
                checks());
    }

    private static TableSpec.Name nameOf(EntityModel entity) {
        return new TableSpec.Name(entity.databaseSchema(), entity.table());
    }

    private Column column(CompiledField field) {
        FieldModel model = field.model();
        SqlType type = type(model.value());
        Generation generation = Generation.NONE;
        if (type.isSerial()) {
            generation = Generation.SERIAL;
        } else if (model.role() == FieldModel.Role.GENERATED_KEY) {
            generation = model.value().type() == Scalar.INT ? Generation.IDENTITY : Generation.JAVA;
        }
        boolean nullable = !model.required()
                && (model.role() == FieldModel.Role.DATA || model.role() == FieldModel.Role.DELETED_AT);
        List<String> formerNames = Stream.ofNullable(model.was())
                .flatMap(was -> isRelationKey(model)
                        ? Stream.of(Names.column(was + "Id"), was, Names.column(was))
                        : Stream.of(was, Names.column(was)))
                .filter(former -> !former.equals(model.column()))
                .distinct()
                .toList();
        return new Column(
                field, model.column(), type.plain(), nullable, defaultSql(field, type), generation, formerNames);
    }

    /** On a {@code belongsTo}, {@code was} may be the relation's former name. */
    private boolean isRelationKey(FieldModel field) {
        return entity.relations().stream()
                .anyMatch(relation -> relation.kind() == EntityModel.Relation.Kind.BELONGS_TO
                        && relation.by().equals(field.name()));
    }

    private static SqlType type(ValueModel value) {
        SqlType declared = value.sqlType();
        ValueModel.Bound max = value.max();
        Integer precision = value.precision();
        if (declared != null) {
            return declared;
        } else if (value.stored().isText() && max != null && max.value() instanceof Long length) {
            return length > 0 && length <= LONGEST_VARCHAR
                    ? SqlType.of("varchar", length.intValue())
                    : SqlType.of("text");
        } else if (precision != null) {
            return SqlType.of("numeric", precision, requireNonNull(value.scale()));
        }
        return SqlType.of(value.stored().sqlName());
    }

    private @Nullable String defaultSql(CompiledField field, SqlType type) {
        FieldModel model = field.model();
        return switch (model.role()) {
            case GENERATED_KEY -> model.value().type() == Scalar.UUID ? "gen_random_uuid()" : null;
            case CREATED_AT, UPDATED_AT -> now(type);
            case VERSION -> "0";
            case DELETED_AT -> null;
            case DATA -> {
                Object value = field.defaultValue();
                yield model.defaultValue() == FieldModel.Default.NOW
                        ? now(type)
                        : value == null ? null : Sql.literal(value, type, zone);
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
        Set<List<Column>> wanted = new LinkedHashSet<>();
        entity.indexes().forEach(fields -> wanted.add(columnsOf(fields)));
        Set<Column> leading = Stream.concat(
                        wanted.stream(),
                        Stream.concat(Stream.of(primaryKey), uniqueKeys.stream())
                                .filter(key -> key.where() == null)
                                .map(TableSpec.Key::columns))
                .map(on -> on.get(0))
                .collect(Collectors.toSet());
        entity.references().stream()
                .filter(reference -> reference.indexed() && !leading.contains(columnOf(reference.field())))
                .forEach(reference -> wanted.add(List.of(columnOf(reference.field()))));
        return wanted.stream()
                .map(on -> new TableSpec.Index(name(on, "idx", ""), on))
                .toList();
    }

    private TableSpec.ForeignKey foreignKey(EntityModel.Reference reference) {
        SchemaModel target = schema.schemas().get(reference.target()).model();
        EntityModel other = target.requireEntity();
        Column column = columnOf(reference.field());
        return new TableSpec.ForeignKey(
                name(List.of(column), "fkey", nameOf(other) + " " + reference.onDelete()),
                column,
                reference.target(),
                nameOf(other),
                target.field(other.key().get(0)).column(),
                reference.onDelete());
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
            if (!value.allowed().isEmpty()) {
                String sql = Sql.condition(new Condition.In(field, value.allowed()), this::columnOf, zone);
                add(checks, "enum", sql, List.of(column), field, BrokenRule.notAllowed(value));
            }
        }
        for (SchemaModel.Check check : schema.model().checks()) {
            add(
                    checks,
                    "check",
                    Sql.condition(check.condition(), this::columnOf, zone),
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
        Integer length = column.type().firstModifier();
        return column.field().model().value().stored().isText()
                && length != null
                && max.value().equals((long) length);
    }

    private String bound(Column column, String sign, ValueModel.Bound bound) {
        ValueModel value = column.field().model().value();
        String operator = " " + sign + (bound.exclusive() ? " " : "= ");
        if (!value.isSized()) {
            return column.sql() + operator + Sql.literal(bound.value(), column.type(), zone);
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
