package dev.rubric.jpa.internal.event;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.hibernate.engine.spi.EntityEntry;
import org.jspecify.annotations.Nullable;

/**
 * Makes a flush write {@code updatedBy} even where the entity was loaded with the same name. Hibernate would leave the
 * column out, and with it the name of a rival who has changed the row since.
 */
final class ForcedStamps implements AutoCloseable {
    private final List<Runnable> undo = new ArrayList<>(0);

    /** Whether the entity may have a change waiting, and no version to stop a rival's. */
    static boolean concern(GeneratedEntity entity) {
        return entity.notes().awaitingFlush() != null
                && entity.mapping().field(Role.UPDATED_BY) != null
                && entity.mapping().field(Role.VERSION) == null;
    }

    void force(GeneratedEntity entity, EntityEntry entry) {
        CompiledField field = requireNonNull(entity.mapping().field(Role.UPDATED_BY));
        int place = placeOf(field, entry);
        @Nullable Object[] loaded = requireNonNull(entry.getLoadedState());
        Object actor = entity.values()[field.index()];
        if (Objects.equals(loaded[place], actor)) {
            loaded[place] = actor == null ? "" : null;
            undo.add(() -> loaded[place] = actor);
        }
    }

    /** A field's index in the state that Hibernate remembers of an entity. */
    static int placeOf(CompiledField field, EntityEntry entry) {
        return entry.getPersister()
                .findAttributeMapping(EntityMapping.attribute(field.name()))
                .getStateArrayPosition();
    }

    /** An automatic flush may have written nothing. */
    @Override
    public void close() {
        undo.forEach(Runnable::run);
    }
}
