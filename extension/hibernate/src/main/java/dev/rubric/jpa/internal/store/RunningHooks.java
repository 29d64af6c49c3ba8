package dev.rubric.jpa.internal.store;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Hook;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantPolicy;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.RubricUnit;
import dev.rubric.jpa.internal.session.Signature;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stops a hook from writing the record whose write it is part of, which would never end. */
public final class RunningHooks {
    private static final int DEEPEST = 64;

    private final ThreadLocal<Deque<Frame>> frames = ThreadLocal.withInitial(ArrayDeque::new);

    private final RubricUnit unit;

    RunningHooks(RubricUnit unit) {
        this.unit = unit;
    }

    private record Frame(EntityMapping mapping, ArrayRecord record) {
        @SuppressWarnings("ReferenceEquality") // Two equal records with no key are two rows.
        boolean isSameRow(Frame other) {
            if (mapping != other.mapping) {
                return false;
            }
            List<@Nullable Object> key = mapping.keyOf(record);
            return record == other.record
                    || (!key.contains(null)
                            && key.equals(mapping.keyOf(other.record))
                            && Objects.equals(
                                    mapping.layout().tenantOf(record),
                                    mapping.layout().tenantOf(other.record)));
        }
    }

    /** Runs the hooks of one point, and returns the record to go on with. */
    ArrayRecord run(EntityMapping mapping, Hook hook, ArrayRecord record) {
        if (!mapping.schema().hasHooks(hook)) {
            return record;
        }
        Deque<Frame> open = frames.get();
        open.push(new Frame(mapping, record));
        try {
            return unit.authors().handOver(Signature.UNSAID, () -> inTenant(mapping, hook, record));
        } finally {
            open.pop();
            if (open.isEmpty()) {
                frames.remove();
            }
        }
    }

    /** The hooks' own calls are in the record's tenant, which they cannot change. None sees a record of the wrong one. */
    ArrayRecord inTenant(EntityMapping mapping, Hook hook, ArrayRecord record) {
        TableLayout layout = mapping.layout();
        Object tenant = layout.tenantOf(record);
        if (!mapping.schema().hasHooks(hook)
                || !TenantPolicy.faults(layout, record).isEmpty()) {
            return record;
        } else if (tenant == null) {
            return mapping.schema().run(hook, record);
        }
        return TenantPolicy.keep(
                layout,
                tenant,
                unit.inScope(TenantScope.of(tenant), () -> mapping.schema().run(hook, record)));
    }

    void requireIdle(EntityMapping mapping, ArrayRecord record) {
        Deque<Frame> open = frames.get();
        if (!open.isEmpty()
                && (open.size() >= DEEPEST || open.stream().anyMatch(new Frame(mapping, record)::isSameRow))) {
            throw new IllegalStateException(
                    "A hook of " + mapping.schema().name() + " writes the record whose write is in"
                            + " progress. To change it, return the changed record from a before-hook");
        }
    }
}
