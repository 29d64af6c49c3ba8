package dev.rubric.internal.engine;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.FrozenList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a record was given for one of its owned relations.
 *
 * @param records the children, or over a join schema the links; for a {@code hasOne}, one at most
 * @param refusal what is wrong with the input as a whole, which then has no records
 * @param seen if the parent was read, the related records that it had loaded, which alone it may remove; else null
 */
public record Children(
        Relation relation,
        List<ArrayRecord> records,
        @Nullable BrokenRule refusal,
        @Nullable List<ArrayRecord> seen) {

    public String name() {
        return relation.name();
    }

    private boolean isList() {
        return relation.kind() == Relation.Kind.HAS_MANY;
    }

    Children with(List<ArrayRecord> others) {
        return new Children(relation, others, refusal, seen);
    }

    /** The error of the input as a whole, or none. */
    public List<FieldError> refusals(CompiledSchema parent) {
        return refusal == null ? List.of() : List.of(parent.fieldError(name(), refusal, null));
    }

    /** A child's error as one of its parent. A link was given as a key, so its fields have no paths of their own. */
    public FieldError placed(CompiledSchema parent, int place, FieldError error) {
        String path = isList() ? name() + "[" + place + "]" : name();
        if (error.field().isEmpty() ? error.code().equals(ErrorCodes.TYPE) : relation.through() != null) {
            FieldError.Subject subject =
                    parent.fieldError(name(), error.brokenRule(), null).subject();
            return new FieldError(path, error.row(), error.brokenRule(), subject, error.got());
        }
        return error.under(path);
    }

    /** As it was given: records, or for links the keys that they point to. */
    @Nullable
    Object shown() {
        List<@Nullable Object> items = new ArrayList<>();
        records.forEach(record -> items.add(shown(record)));
        return isList() && refusal == null ? new FrozenList(items.toArray()) : items.isEmpty() ? null : items.get(0);
    }

    private @Nullable Object shown(ArrayRecord record) {
        EntityModel.Through through = relation.through();
        if (through == null) {
            return record;
        }
        Object[] parts = through.fields().stream()
                .map(field -> CompiledField.canonical(
                        record.slot(record.schema().field(field).index())))
                .toArray();
        return parts.length == 1 ? parts[0] : new FrozenList(parts);
    }
}
