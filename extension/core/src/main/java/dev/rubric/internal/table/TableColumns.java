package dev.rubric.internal.table;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec.Column;
import dev.rubric.internal.table.TableSpec.Generation;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the column of each of an entity's fields. */
final class TableColumns {
    private static final Set<FieldModel.Role> MAY_BE_NULL = Set.of(
            FieldModel.Role.DATA, FieldModel.Role.DELETED_AT, FieldModel.Role.CREATED_BY, FieldModel.Role.UPDATED_BY);

    private final CompiledSchema schema;
    private final ZoneId zone;

    TableColumns(CompiledSchema schema) {
        this.schema = schema;
        this.zone = schema.schemas().settings().zone();
    }

    List<Column> make() {
        return schema.compiledFields().stream().map(this::column).toList();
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
        return schema.model().requireEntity().relations().stream()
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
}
