package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.history.EntrySql;
import dev.rubric.jpa.internal.history.TableHistory;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import net.bytebuddy.jar.asm.Type;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.JdbcType;
import org.hibernate.annotations.Subselect;

/**
 * The entity {@code Name$past} of a schema with history: every state that its rows have had. Its attributes are those of
 * the schema's own entity, so one query serves the present and the past. It has no associations, which would lead to the
 * present.
 */
public record PastEntity(EntityMapping mapping) {
    public static final String ENTRY = "past$entry";
    public static final String AT = "past$at";

    /** Whether the row left the table. */
    public static final String REMOVAL = "past$removal";

    static final String SUFFIX = "$past";

    boolean exists() {
        return mapping.entity().history() && mapping.isPostgres();
    }

    public String jpqlName() {
        return mapping.schema().name() + SUFFIX;
    }

    String entityName() {
        return EntityMapping.PACKAGE + jpqlName();
    }

    ClassFile toClass(PortableSql sql) {
        ClassFile file = new ClassFile(entityName(), Object.class);
        file.annotate(AnnotationSpec.of(Entity.class, "name", jpqlName()));
        file.annotate(AnnotationSpec.of(Subselect.class, "value", sql(name -> name)));
        file.annotate(AnnotationSpec.of(Immutable.class));
        file.add(field(ENTRY, Long.class), false, List.of(AnnotationSpec.of(Id.class), column("entry")));
        file.add(
                field(AT, Instant.class),
                false,
                List.of(
                        column("dated"),
                        AnnotationSpec.of(JdbcType.class, "value", Type.getType(UnboundedTypes.Timestamp.class))));
        file.add(field(REMOVAL, Boolean.class), false, List.of(column("removal")));
        for (TableSpec.Column column : TableHistory.require(mapping.table()).columns()) {
            List<AnnotationSpec> annotations = new ArrayList<>(AttributeTypes.of(mapping, column));
            annotations.add(AnnotationSpec.of(
                    Column.class, "name", EntityClass.quoted(nameOf(column)), "columnDefinition", sql.type(column)));
            file.add(EntityClass.field(column), false, annotations);
        }
        return file;
    }

    /** @param physical what the naming strategy makes of a column's name */
    String sql(UnaryOperator<String> physical) {
        EntrySql entries = new EntrySql(mapping.table());
        StringJoiner columns = new StringJoiner(", ");
        columns.add("h." + HistorySpec.ENTRY + " as " + Sql.name(physical.apply("entry")));
        columns.add("h." + HistorySpec.AT + " as " + Sql.name(physical.apply("dated")));
        columns.add(entries.isRemoval() + " as " + Sql.name(physical.apply("removal")));
        TableHistory.require(mapping.table())
                .columns()
                .forEach(
                        column -> columns.add("h." + column.sql() + " as " + Sql.name(physical.apply(nameOf(column)))));
        return "select " + columns + " from " + entries.from() + " where " + EntrySql.IS_STATE;
    }

    private static String nameOf(TableSpec.Column column) {
        return "c" + column.field().index();
    }

    private static ClassFile.Field field(String name, Class<?> type) {
        return new ClassFile.Field(name, Type.getType(type), null);
    }

    private static AnnotationSpec column(String name) {
        return AnnotationSpec.of(Column.class, "name", EntityClass.quoted(name));
    }
}
