package dev.rubric.internal.engine;

import dev.rubric.Behaviour;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.value.BrokenRule;
import org.jspecify.annotations.Nullable;

/** A rule attached in Java to one field. It runs after the declared rules have passed, on null too. */
public interface FieldRule extends Behaviour.Extension {
    String field();

    @Nullable
    BrokenRule check(@Nullable Object value);

    /** Called once, when attached; throws {@link IllegalArgumentException} if it cannot apply to the field. */
    default FieldRule bind(FieldModel model) {
        return this;
    }
}
