package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.table.TableSpec;
import java.util.List;
import net.bytebuddy.jar.asm.Type;
import org.hibernate.annotations.JdbcType;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.Parameter;
import org.hibernate.type.SqlTypes;

/** Chooses each attribute's type. It is Hibernate's own wherever that is right, so that JPQL can compute with it. */
final class AttributeTypes {
    private AttributeTypes() {}

    static List<AnnotationSpec> of(EntityMapping mapping, TableSpec.Column column) {
        if (!(column.columnType() instanceof ScalarColumn scalar)) {
            return byCodec(mapping, column);
        }
        String name = column.type().name();
        return switch (scalar.form()) {
            case INTEGER -> {
                Class<?> narrow = NarrowIntegers.BY_TYPE.get(name);
                yield narrow == null ? List.of() : jdbcType(narrow);
            }
            case BOOLEAN, UUID -> List.of();
            case TEXT -> name.equals("citext") ? byCodec(mapping, column) : List.of();
            case DOUBLE -> scalar.isDomain() ? byCodec(mapping, column) : List.of();
            case DECIMAL -> jdbcType(UnboundedTypes.Decimal.class);
            // Without this, values pass through java.sql.Date, and so through the JVM's zone.
            case DATE -> List.of(AnnotationSpec.of(JdbcTypeCode.class, "value", SqlTypes.LOCAL_DATE));
            case INSTANT -> scalar.isDomain() ? byCodec(mapping, column) : jdbcType(UnboundedTypes.Timestamp.class);
            case SINGLE, PADDED_TEXT, TIME, LOCAL_INSTANT, BYTES, JSON -> byCodec(mapping, column);
        };
    }

    private static List<AnnotationSpec> jdbcType(Class<?> type) {
        return List.of(AnnotationSpec.of(JdbcType.class, "value", Type.getType(type)));
    }

    private static List<AnnotationSpec> byCodec(EntityMapping mapping, TableSpec.Column column) {
        List<AnnotationSpec> parameters = List.of(
                AnnotationSpec.of(
                        Parameter.class,
                        "name",
                        CodecType.SCHEMA,
                        "value",
                        mapping.schema().name()),
                AnnotationSpec.of(
                        Parameter.class,
                        "name",
                        CodecType.FIELD,
                        "value",
                        column.field().name()));
        return List.of(AnnotationSpec.of(
                org.hibernate.annotations.Type.class,
                "value",
                ClassFile.type(CodecType.GENERATED),
                "parameters",
                parameters));
    }
}
