package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.jar.asm.Type;
import org.hibernate.annotations.BatchSize;
import org.hibernate.annotations.DynamicInsert;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.annotations.Subselect;
import org.hibernate.annotations.Synchronize;

/** Writes the class that one would have annotated by hand for a schema. */
final class EntityClass {
    static final AnnotationSpec BATCHED = AnnotationSpec.of(BatchSize.class, "size", 100);

    private final EntityMapping mapping;
    private final TableSpec table;
    private final PortableSql sql;

    EntityClass(EntityMapping mapping, PortableSql sql) {
        this.mapping = mapping;
        this.table = mapping.table();
        this.sql = sql;
    }

    ClassFile entity(boolean withDeleted) {
        ClassFile file = new ClassFile(mapping.entityName(withDeleted), GeneratedEntity.class);
        file.annotate(AnnotationSpec.of(Entity.class, "name", mapping.jpqlName(withDeleted)));
        file.annotate(AnnotationSpec.of(DynamicUpdate.class));
        if (table.columns().stream()
                .anyMatch(column -> column.field().model().traits().sqlDefault() != null)) {
            // A StatelessSession inserts by Hibernate's own statement, which then leaves a null to the default.
            file.annotate(AnnotationSpec.of(DynamicInsert.class));
        }
        if (mapping.identity().isEmpty()) {
            file.add(
                    new ClassFile.Field(RowIdentity.NAME, Type.getType(String.class), null),
                    false,
                    List.of(
                            AnnotationSpec.of(Id.class),
                            AnnotationSpec.of(Column.class, "name", quoted(RowIdentity.NAME)),
                            AnnotationSpec.of(
                                    org.hibernate.annotations.Type.class, "value", Type.getType(RowIdentity.class))));
        } else {
            file.annotate(BATCHED);
        }
        if (!table.isManaged()) {
            // As a subselect it stays out of the DDL, which is the application's.
            String rows = mapping.identity().isEmpty()
                    ? RowIdentity.rowsOf(sql.table(table), sql.postgres())
                    : "select * from " + sql.table(table);
            file.annotate(AnnotationSpec.of(Subselect.class, "value", rows));
            file.annotate(AnnotationSpec.of(
                    Synchronize.class, "value", List.of(table.name().table())));
            file.annotate(AnnotationSpec.of(Immutable.class));
        } else {
            file.annotate(
                    AnnotationSpec.of(Table.class, "name", quoted(mapping.boundTable()), "schema", schemaOf(table)));
        }
        if (mapping.softDeletes() && !withDeleted) {
            file.annotate(AnnotationSpec.of(SQLRestriction.class, "value", live(table)));
        }
        if (mapping.identity().size() > 1) {
            file.annotate(AnnotationSpec.of(IdClass.class, "value", ClassFile.type(mapping.keyClass())));
        }
        table.columns().forEach(column -> file.add(field(column), !table.isView(), annotations(column)));
        file.addArrayAccess(
                "attributes",
                "assignAttributes",
                table.columns().stream().map(EntityClass::field).toList());
        new EntityAssociations(mapping).addTo(file);
        file.addMapping(mapping.schema().name());
        return file;
    }

    ClassFile key() {
        ClassFile file = new ClassFile(mapping.keyClass(), CompositeKey.class);
        List<ClassFile.Field> fields = mapping.identity().stream()
                .map(part -> field(mapping.codec(part).column()))
                .toList();
        fields.forEach(field -> file.add(field, true, List.of()));
        file.addArrayAccess("values", "assign", fields);
        return file;
    }

    static ClassFile.Field field(TableSpec.Column column) {
        Class<?> type = column.field().model().value().stored().javaType();
        return new ClassFile.Field(EntityMapping.attribute(column.field().name()), Type.getType(type), null);
    }

    private List<AnnotationSpec> annotations(TableSpec.Column column) {
        List<AnnotationSpec> annotations = new ArrayList<>();
        String name = sql.isQuoted(table, column.name()) ? quoted(column.name()) : column.name();
        boolean written = column.generatedSql() == null || mapping.identity().contains(column.field());
        annotations.add(AnnotationSpec.of(
                Column.class,
                "name",
                name,
                "nullable",
                column.nullable(),
                "columnDefinition",
                sql.type(column),
                "insertable",
                written,
                "updatable",
                written));
        if (mapping.identity().contains(column.field())) {
            annotations.add(AnnotationSpec.of(Id.class));
        }
        Role role = column.field().model().role();
        if (role == Role.VERSION) {
            annotations.add(AnnotationSpec.of(Version.class));
        } else if (role == Role.GENERATED_KEY && mapping.identity().size() == 1 && table.isManaged()) {
            boolean inJava = column.generation() == TableSpec.Generation.JAVA;
            annotations.add(
                    inJava
                            ? AnnotationSpec.of(KeyGenerators.InJava.class)
                            : AnnotationSpec.of(GeneratedValue.class, "strategy", GenerationType.IDENTITY));
        }
        annotations.addAll(AttributeTypes.of(mapping, column));
        return annotations;
    }

    /** A name for an annotation. Quoted, it may be a keyword, and naming strategies leave it alone. */
    static String quoted(String name) {
        return Sql.name(name);
    }

    static String schemaOf(TableSpec table) {
        // Hibernate adds its default schema itself.
        String schema = table.entity().databaseSchema();
        return schema == null ? "" : quoted(schema);
    }

    /** The SQL condition of a soft-deleting table's live rows. */
    static String live(TableSpec table) {
        return table.column(Role.DELETED_AT).orElseThrow().sql() + " is null";
    }
}
