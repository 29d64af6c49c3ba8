package dev.rubric.internal.resolve;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A foreign key while its schema is being resolved. Its fields and the relations on either side all add to it. */
final class ReferenceDraft {
    List<FieldDraft> fields;
    final Name target;

    /** The target's fields; empty for its primary key. */
    List<Name> to = List.of();

    EntityModel.@Nullable OnDelete onDelete;
    EntityModel.@Nullable OnDelete onUpdate;
    EntityModel.@Nullable Deferral deferral;
    boolean indexed;

    ReferenceDraft(List<FieldDraft> fields, Name target) {
        this.fields = fields;
        this.target = target;
    }

    void take(TypeOptions options, boolean indexedByDefault) {
        List<Name> named = options.names("to", "a field");
        to = named.isEmpty() ? to : named;
        onDelete = latest(options.action("onDelete"), onDelete);
        onUpdate = latest(options.action("onUpdate"), onUpdate);
        deferral = latest(options.deferral(), deferral);
        indexed |= options.flag("index", indexedByDefault);
    }

    private static <T> @Nullable T latest(@Nullable T said, @Nullable T before) {
        return said == null ? before : said;
    }

    List<String> fieldNames() {
        return FieldDraft.names(fields);
    }

    /** As it is written after {@code by:}. */
    String spelling() {
        return fields.size() == 1 ? fieldNames().get(0) : fieldNames().toString();
    }
}
