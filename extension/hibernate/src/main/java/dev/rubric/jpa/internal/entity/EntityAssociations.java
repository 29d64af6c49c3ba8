package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.table.TableSpec;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.jar.asm.Type;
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
        for (Relation relation : owner.entity().relations()) {
            EntityMapping target = owner.other(relation.target());
            Type type = ClassFile.type(target.associatedClass());
            boolean toOne = relation.kind() == Relation.Kind.BELONGS_TO
                    || (relation.kind() == Relation.Kind.HAS_ONE
                            && relation.through() == null
                            && target.key().size() == 1);
            String name = EntityMapping.attribute(relation.name());
            ClassFile.Field field = toOne
                    ? new ClassFile.Field(name, type, null)
                    : new ClassFile.Field(name, Type.getType(List.class), type);
            // Stores follow an external schema's relations by its fields, and JPQL uses the application's entity.
            List<AnnotationSpec> annotations = owner.table().isExternal()
                    ? List.of(AnnotationSpec.of(jakarta.persistence.Transient.class))
                    : toOne ? toOne(relation, target) : toMany(relation, target);
            file.add(field, false, annotations);
            fields.add(field);
        }
        file.addArrayAccess("relations", "assignRelations", fields);
    }

    private List<AnnotationSpec> toOne(Relation relation, EntityMapping target) {
        if (relation.kind() == Relation.Kind.BELONGS_TO) {
            return List.of(LAZY_TO_ONE, UNVERSIONED, joinColumn(owner, relation.by()));
        }
        // The inverse side of a @OneToOne cannot be lazy, and would cost a query for each row. A formula can.
        TableSpec table = target.table();
        String key = "one_." + table.primaryKey().columns().get(0).sql();
        String formula = "(select %s from %s one_ where one_.%s = %s%s order by %s limit 1)"
                .formatted(
                        key,
                        table.name().sql(),
                        table.column(relation.by()).sql(),
                        owner.table().primaryKey().columns().get(0).sql(),
                        target.softDeletes() ? " and one_." + EntityClass.live(table) : "",
                        key);
        return List.of(LAZY_TO_ONE, UNVERSIONED, AnnotationSpec.of(JoinFormula.class, "value", formula));
    }

    private List<AnnotationSpec> toMany(Relation relation, EntityMapping target) {
        List<AnnotationSpec> annotations = new ArrayList<>(List.of(EntityClass.BATCHED, UNVERSIONED));
        EntityModel.Through through = relation.through();
        if (through == null) {
            annotations.add(AnnotationSpec.of(OneToMany.class));
            annotations.add(joinColumn(target, relation.by()));
            return annotations;
        }
        EntityMapping join = owner.other(through.schema());
        annotations.add(AnnotationSpec.of(ManyToMany.class));
        annotations.add(AnnotationSpec.of(
                JoinTable.class,
                "name",
                EntityClass.quoted(join.table().name().table()),
                "schema",
                EntityClass.schemaOf(join.table()),
                "joinColumns",
                List.of(joinColumn(join, relation.by())),
                "inverseJoinColumns",
                List.of(joinColumn(join, through.targetField())),
                "foreignKey",
                NO_CONSTRAINT,
                "inverseForeignKey",
                NO_CONSTRAINT));
        if (join.softDeletes()) {
            annotations.add(AnnotationSpec.of(SQLJoinTableRestriction.class, "value", EntityClass.live(join.table())));
        }
        return annotations;
    }

    private static AnnotationSpec joinColumn(EntityMapping holder, String field) {
        String name = EntityClass.quoted(holder.table().column(field).name());
        return AnnotationSpec.of(
                JoinColumn.class, "name", name, "insertable", false, "updatable", false, "foreignKey", NO_CONSTRAINT);
    }
}
