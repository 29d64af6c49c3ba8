package dev.rubric.internal.engine;

import dev.rubric.internal.resolve.DerivedShapes;
import dev.rubric.internal.resolve.ResolvedSchema;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The step in Java that makes a shape of another schema. A serialized record finds its shape again by it. */
record ShapeDerivation(
        CompiledSchema from,
        String step,
        List<String> arguments,
        @Nullable CompiledSchema other) {
    /** The shape, with the behaviour of the fields that it keeps. */
    CompiledSchema compile() {
        ResolvedSchema shape =
                DerivedShapes.derive(from.resolved(), step, arguments, other == null ? null : other.model());
        AttachedBehaviour kept = new AttachedBehaviour(shape.model());
        kept.inherit(from.attached(), Set.copyOf(shape.model().fieldNames())::contains);
        if (other != null) {
            kept.inherit(other.attached(), field -> true);
        }
        return new CompiledSchema(
                other == null ? from.schemas() : from.schemas().seeing(other), shape, kept, this);
    }
}
