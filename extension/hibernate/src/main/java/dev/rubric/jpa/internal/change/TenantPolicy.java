package dev.rubric.jpa.internal.change;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.UncastValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code @tenant}. The field is filled in, and never changes. Another tenant's row needs no hiding: the field leads
 * every key that a row is looked up by, so no write meets one.
 *
 * @param tenant null where each row says its own
 */
public record TenantPolicy(TableLayout layout, @Nullable Object tenant) implements ColumnPolicy {
    /** The record held to this tenant. With no tenant, or for a shared table, it stays as it is. */
    public static ArrayRecord keep(TableLayout layout, @Nullable Object tenant, ArrayRecord record) {
        return tenant == null ? record : new TenantPolicy(layout, tenant).admit(record);
    }

    @Override
    public ArrayRecord admit(ArrayRecord record) {
        int field = layout.tenant();
        if (field == TableLayout.NONE || record.unreadable()) {
            return record;
        }
        Object given = record.isSupplied(field) && !record.isReset(field) ? record.slot(field) : null;
        Object read = record.storedValue(field);
        Object own = tenant != null ? tenant : read != null ? read : given;
        if (given instanceof UncastValue uncast) {
            return record.withErrors(List.of(field().fieldError(uncast.brokenRule(), uncast)));
        } else if (own == null) {
            return record.isInherited(field)
                    ? record
                    : record.withErrors(List.of(field().fieldError(BrokenRule.REQUIRED, null)));
        } else if (differs(own, given) || differs(own, read)) {
            return record.withErrors(List.of(contrary(given)));
        }
        return given == null ? record.withValue(field, own) : record;
    }

    /** The error of a row that has been given its values since it was admitted, or none. */
    public List<FieldError> errorsOf(@Nullable Object[] row) {
        Object given = layout.tenantOf(row);
        return tenant != null && differs(tenant, given) ? List.of(contrary(given)) : List.of();
    }

    /** The error that the tenant field of an admitted record has, or none. */
    public static List<FieldError> faults(TableLayout layout, ArrayRecord record) {
        return among(layout, record.addedErrors());
    }

    static List<FieldError> among(TableLayout layout, List<FieldError> errors) {
        if (layout.tenant() == TableLayout.NONE || errors.isEmpty()) {
            return List.of();
        }
        String name = layout.schema().compiledFields().get(layout.tenant()).name();
        return errors.stream().filter(error -> error.field().equals(name)).toList();
    }

    private boolean differs(Object own, @Nullable Object other) {
        return other != null
                && !own.equals(other)
                && !layout.codecs().get(layout.tenant()).same(own, other);
    }

    private FieldError contrary(@Nullable Object given) {
        String message = field().model().title() + " must be the row's own tenant, which never changes";
        return field().fieldError(BrokenRule.worded(ErrorCodes.CHECK, message), given);
    }

    private CompiledField field() {
        return layout.schema().compiledFields().get(layout.tenant());
    }
}
