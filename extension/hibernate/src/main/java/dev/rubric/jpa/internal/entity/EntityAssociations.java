package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.table.TableSpec;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinColumns;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Transient;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import net.bytebuddy.jar.asm.Type;
import org.hibernate.annotations.JoinColumnOrFormula;
import org.hibernate.annotations.JoinColumnsOrFormulas;
import org.hibernate.annotations.JoinFormula;
import org.hibernate.annotations.OptimisticLock;
import org.hibernate.annotations.SQLJoinTableRestriction;

/** Maps a schema's relations as lazy associations. All are read-only: the key's own field is what gets written. */
final class EntityAssociations {
    private static final AnnotationSpec LAZY_TO_ONE = AnnotationSpec.of(ManyToOne.class, "fetch", FetchType.LAZY);
    private static final AnnotationSpec UNVERSIONED = AnnotationSpec.of(OptimisticLock.class, "excluded", true);

    /** Foreign keys come from the table spec, in {@link GeneratedConstraints}. */
    private static final AnnotationSpec NO_CONSTRAINT =
            AnnotationSpec.of(ForeignKey.class, "value", ConstraintMode.NO_CONSTRAINT);

    private final EntityMapping owner;

    EntityAssociations(EntityMapping owner) {
        this.owner = owner;
    }

    void addTo(ClassFile file) {
        List<ClassFile.Field> fields = new ArrayList<>();
        for (RelationEnds ends : owner.relations()) {
            Type type = ends.crossesUnits()
                    ? Type.getType(Object.class)
                    : ClassFile.type(ends.target().associatedClass());
            String name = EntityMapping.attribute(ends.relation().name());
            ClassFile.Field field = ends.isToOne()
                    ? new ClassFile.Field(name, type, null)
                    : new ClassFile.Field(name, Type.getType(List.class), type);
            List<AnnotationSpec> annotations = !ends.isAssociation()
                    ? List.of(AnnotationSpec.of(Transient.class))
                    : ends.isToOne() ? toOne(ends) : toMany(ends);
            file.add(field, false, annotations);
            fields.add(field);
        }
        file.addArrayAccess("relations", "assignRelations", fields);
    }

    private List<AnnotationSpec> toOne(RelationEnds ends) {
        RelationEnds.Step step = ends.first();
        EntityMapping target = ends.target();
        List<TableSpec.Column> own = step.own().stream()
                .map(field -> owner.table().column(field.name()))
                .toList();
        List<String> absent = own.stream()
                .filter(TableSpec.Column::nullable)
                .map(column -> column.sql() + " is null")
                .toList();
        if (ends.holdsTargetKey() && (own.size() == 1 || absent.isEmpty())) {
            return List.of(
                    LAZY_TO_ONE, UNVERSIONED, joinedBy(joinColumns(columns(owner, step.own()), target, step.link())));
        } else if (ends.holdsTargetKey()) {
            // JPQL's `is null` asks that all parts be null, where one is enough to refer to nothing.
            List<String> parts = own.stream()
                    .map(column -> absent.size() == 1 && column.nullable()
                            ? column.sql()
                            : "case when " + String.join(" or ", absent) + " then null else " + column.sql() + " end")
                    .toList();
            return byFormulas(parts, target, step.link());
        }
        // Hibernate can be lazy only with the target's primary key, and would else run a query for each row.
        List<String> key = target.columnsSql("one_", target.identity());
        String row = " from %s one_ where %s%s order by %s limit 1)"
                .formatted(
                        target.tableSql(),
                        RelationEnds.equal(
                                target.columnsSql("one_", step.link()),
                                own.stream().map(TableSpec.Column::sql).toList()),
                        target.softDeletes() ? " and one_." + EntityClass.live(target.table()) : "",
                        String.join(", ", key));
        return byFormulas(key.stream().map(part -> "(select " + part + row).toList(), target, target.identity());
    }

    private static List<AnnotationSpec> byFormulas(
            List<String> formulas, EntityMapping target, List<CompiledField> key) {
        List<AnnotationSpec> parts = new ArrayList<>();
        for (int i = 0; i < key.size(); i++) {
            AnnotationSpec formula = AnnotationSpec.of(
                    JoinFormula.class,
                    "value",
                    formulas.get(i),
                    "referencedColumnName",
                    referenced(target, key.get(i)));
            parts.add(key.size() == 1 ? formula : AnnotationSpec.of(JoinColumnOrFormula.class, "formula", formula));
        }
        return List.of(
                LAZY_TO_ONE,
                UNVERSIONED,
                key.size() == 1 ? parts.get(0) : AnnotationSpec.of(JoinColumnsOrFormulas.class, "value", parts));
    }

    private List<AnnotationSpec> toMany(RelationEnds ends) {
        List<AnnotationSpec> annotations = new ArrayList<>(List.of(EntityClass.BATCHED, UNVERSIONED));
        LinkTable links = new LinkTable(ends);
        EntityMapping target = ends.target();
        if (!ends.relation().order().isEmpty()) {
            annotations.add(AnnotationSpec.of(OrderBy.class, "value", order(ends)));
        }
        EntityMapping holder = ends.first().to();
        List<AnnotationSpec> toOwner = links.isNeeded()
                ? joinColumns(links.ownerColumns(), owner, owner.identity())
                : joinColumns(
                        columns(holder, ends.first().link()),
                        owner,
                        ends.first().own());
        if (links.isNeeded()) {
            annotations.addAll(manyToMany(
                    links.name(), "", toOwner, joinColumns(links.targetColumns(), target, target.identity())));
        } else if (ends.isDirect()) {
            annotations.addAll(List.of(AnnotationSpec.of(OneToMany.class), joinedBy(toOwner)));
        } else {
            annotations.addAll(manyToMany(
                    holder.boundTable(),
                    EntityClass.schemaOf(holder.table()),
                    toOwner,
                    joinColumns(
                            columns(holder, ends.last().own()),
                            target,
                            ends.last().link())));
            if (holder.softDeletes()) {
                annotations.add(
                        AnnotationSpec.of(SQLJoinTableRestriction.class, "value", EntityClass.live(holder.table())));
            }
        }
        return annotations;
    }

    /** The order that records have too: the declared one, with nulls above every value, and then the key. */
    private static String order(RelationEnds ends) {
        EntityMapping target = ends.target();
        Map<String, String> directions = new LinkedHashMap<>();
        for (EntityModel.Order term : ends.relation().order()) {
            directions.putIfAbsent(term.field(), term.descending() ? " desc nulls first" : " asc nulls last");
        }
        target.identity().forEach(field -> directions.putIfAbsent(field.name(), ""));
        StringJoiner terms = new StringJoiner(", ");
        // The attributes of an application's own entity are not known, so it is sorted by its columns.
        directions.forEach((field, direction) -> terms.add((target.table().isExternal()
                        ? target.columnSql(target.table().column(field)).replace('"', '`')
                        : "`" + EntityMapping.attribute(field) + "`")
                + direction));
        return terms.toString();
    }

    private static List<AnnotationSpec> manyToMany(
            String table, String schema, List<AnnotationSpec> toOwner, List<AnnotationSpec> toTarget) {
        return List.of(
                AnnotationSpec.of(ManyToMany.class),
                AnnotationSpec.of(
                        JoinTable.class,
                        "name",
                        EntityClass.quoted(table),
                        "schema",
                        schema,
                        "joinColumns",
                        toOwner,
                        "inverseJoinColumns",
                        toTarget,
                        "foreignKey",
                        NO_CONSTRAINT,
                        "inverseForeignKey",
                        NO_CONSTRAINT));
    }

    private static AnnotationSpec joinedBy(List<AnnotationSpec> columns) {
        return columns.size() == 1
                ? columns.get(0)
                : AnnotationSpec.of(JoinColumns.class, "value", columns, "foreignKey", NO_CONSTRAINT);
    }

    private static List<String> columns(EntityMapping holder, List<CompiledField> fields) {
        return fields.stream()
                .map(field -> holder.table().column(field.name()).name())
                .toList();
    }

    /** @param key the primary key of the end that is referred to, in the order of the columns */
    private static List<AnnotationSpec> joinColumns(List<String> columns, EntityMapping end, List<CompiledField> key) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> AnnotationSpec.of(
                        JoinColumn.class,
                        "name",
                        EntityClass.quoted(columns.get(i)),
                        "referencedColumnName",
                        referenced(end, key.get(i)),
                        "insertable",
                        false,
                        "updatable",
                        false,
                        "foreignKey",
                        NO_CONSTRAINT))
                .toList();
    }

    /** A key of one column goes unnamed, since an application's entity may know it by another name. */
    private static String referenced(EntityMapping end, CompiledField part) {
        return end.identity().size() == 1
                ? ""
                : EntityClass.quoted(end.table().column(part.name()).name());
    }
}
