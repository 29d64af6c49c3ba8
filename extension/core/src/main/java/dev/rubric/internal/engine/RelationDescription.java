package dev.rubric.internal.engine;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.internal.model.EntityModel;
import java.util.List;
import java.util.Optional;

/** The public face of an {@link EntityModel.Relation}. */
final class RelationDescription implements RelationDescriptor {
    private final SchemaDescription owner;
    private final EntityModel.Relation model;

    RelationDescription(SchemaDescription owner, EntityModel.Relation model) {
        this.owner = owner;
        this.model = model;
    }

    @Override
    public String name() {
        return model.name();
    }

    @Override
    public Kind kind() {
        return Kind.valueOf(model.kind().name());
    }

    @Override
    public SchemaDescriptor target() {
        return owner.sibling(model.target());
    }

    @Override
    public List<FieldDescriptor> foreignKey() {
        SchemaDescriptor holder = kind() == Kind.BELONGS_TO ? owner : through().orElseGet(this::target);
        return model.fields().stream().map(holder::field).toList();
    }

    @Override
    public List<FieldDescriptor> referredKey() {
        SchemaDescriptor referred = kind() == Kind.BELONGS_TO ? target() : owner;
        return model.referred().stream().map(referred::field).toList();
    }

    @Override
    public boolean isOwned() {
        return model.owned();
    }

    @Override
    public Optional<SchemaDescriptor> through() {
        return Optional.ofNullable(model.through()).map(join -> owner.sibling(join.schema()));
    }

    @Override
    public String toString() {
        return name() + ": " + kind() + " " + model.target();
    }
}
