package dev.rubric.jpa.internal.change;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rules of one write, for each of its rows. */
public final class RowRules {
    private static final BitSet NO_FIELDS = new BitSet(0);

    private final TableLayout layout;
    private final WriteKind kind;
    private final TableSpec.Key key;
    private final WriteCaller caller;
    private final List<ColumnPolicy> policies = new ArrayList<>();
    private final Instant now;
    private final boolean touches;
    private final List<RowPatch.FieldValue> visibility = new ArrayList<>(0);
    private final BitSet writable;
    private final KeyMatch match;
    private final ChangeChecks checks;

    /** Rows of input are matched with stored rows by the key. It throws if the table needs a tenant that the caller lacks. */
    public RowRules(TableLayout layout, WriteKind kind, TableSpec.Key key, WriteCaller caller) {
        this(layout, kind, key, caller, layout.schema().schemas().settings().now(), false);
    }

    private RowRules(
            TableLayout layout, WriteKind kind, TableSpec.Key key, WriteCaller caller, Instant now, boolean touches) {
        layout.requireWritable();
        this.layout = layout;
        this.kind = kind == WriteKind.DELETE && !layout.softDeletes() ? WriteKind.HARD_DELETE : kind;
        this.key = key;
        this.caller = caller;
        if (layout.tenant() != TableLayout.NONE) {
            policies.add(new TenantPolicy(layout, caller.scope().valueFor(layout.table())));
        }
        layout.policies().forEach(policy -> policies.add(policy.forCaller(caller)));
        this.checks = new ChangeChecks(layout, key);
        this.match = new KeyMatch(layout, this.kind, key);
        this.now = now;
        this.touches = touches;
        this.writable = kind.deletes() ? new BitSet(0) : layout.dataFields();
        key.columns().forEach(column -> writable.clear(TableLayout.index(column)));
        policies.forEach(policy -> visibility.addAll(policy.visibility(this.kind)));
    }

    public RowRules(TableLayout layout, WriteKind kind, WriteCaller caller) {
        this(layout, kind, layout.table().primaryKey(), caller);
    }

    /** For the rows of a tree that are known to change. They share one time, and one whose children alone change is stamped too. */
    public RowRules touchingAt(Instant time) {
        return new RowRules(layout, kind, key, caller, time, true);
    }

    public TableLayout layout() {
        return layout;
    }

    public WriteKind kind() {
        return kind;
    }

    public TableSpec.Key key() {
        return key;
    }

    ChangeChecks checks() {
        return checks;
    }

    public WriteCaller caller() {
        return caller;
    }

    /** The record as hooks and rules are to see it. Admitting it again changes nothing. */
    public ArrayRecord admit(ArrayRecord record) {
        ArrayRecord admitted = record;
        for (ColumnPolicy policy : policies) {
            admitted = policy.admit(admitted);
        }
        return admitted;
    }

    /** The values that a stored row must have for this write to see it. */
    public List<RowPatch.FieldValue> visibility() {
        return visibility;
    }

    /** What a row of input is looked up by, or null if it cannot match a stored one. */
    public @Nullable String match(RowInput input) {
        return match.entry(input);
    }

    /** Whether a statement may carry this value of the input, which was not read from the database. */
    public boolean sends(RowInput input, int field) {
        boolean inKey = key.columns().contains(layout.table().columns().get(field));
        return input.supplies(field)
                && (inKey || (!kind.deletes() && !layout.filled().generated().get(field)));
    }

    boolean isKeyField(String name) {
        return match.hasField(name);
    }

    /** What this input does to the row that it matches, which is null if there is none. */
    public RowChange decide(RowInput input, @Nullable Object @Nullable [] stored) {
        return decide(input, stored, NO_FIELDS);
    }

    /** For a row that is yet to be inserted, and whose unknown fields the database is to fill. */
    public RowChange decide(RowInput input, @Nullable Object @Nullable [] stored, BitSet unknown) {
        if (stored == null && kind.inserts()) {
            return create(input);
        }
        boolean visible = stored != null && isVisible(stored);
        List<FieldError> faults =
                stored != null && visible ? layout.storedValues().faults(input, stored) : input.faults();
        if (!faults.isEmpty()) {
            return RowChange.refused(input, faults);
        } else if (stored != null && visible) {
            return change(input, stored, unknown);
        } else if (kind.inserts()) {
            return refuse(input, key.field(), key.clash());
        } else if (kind == WriteKind.STRICT_UPDATE) {
            return refuse(
                    input,
                    key.field(),
                    BrokenRule.of(
                            ErrorCodes.NOT_FOUND, "schema", layout.schema().name()));
        }
        return RowChange.of(RowChange.Effect.MISSING, null, input.values());
    }

    public boolean isVisible(@Nullable Object[] stored) {
        return firstUnmet(visibility, stored) == null;
    }

    private RowChange create(RowInput input) {
        if (!input.isWhole()) {
            // With the wrong tenant it was not looked up, so it may well be a patch.
            boolean mayBePatch = !TenantPolicy.among(layout, input.faults()).isEmpty();
            return RowChange.refused(
                    input, mayBePatch || input.faultsIfNew().isEmpty() ? input.faults() : input.faultsIfNew());
        }
        FieldError undecided = match.refusalAsNew(input);
        if (undecided != null) {
            return RowChange.refused(input, List.of(undecided));
        }
        @Nullable Object[] row = input.values().clone();
        BitSet generated = layout.filled().generated();
        for (int field = generated.nextSetBit(0); field >= 0; field = generated.nextSetBit(field + 1)) {
            row[field] = null;
        }
        for (ColumnPolicy policy : policies) {
            policy.fill(row, input, now);
        }
        return new RowChange(RowChange.Effect.INSERT, null, row, layout.filled().asked(input), List.of());
    }

    /** What the input asks of the row that it was read from, or of any row if it was not read. */
    public RowPatch patch(RowInput input) {
        return patch(input, true);
    }

    private RowPatch patch(RowInput input, boolean sameRow) {
        RowPatch patch = new RowPatch(input, sameRow, touches);
        for (int field = writable.nextSetBit(0); field >= 0; field = writable.nextSetBit(field + 1)) {
            patch.take(field);
        }
        for (ColumnPolicy policy : policies) {
            policy.amend(patch, kind, now);
        }
        return patch;
    }

    /** The error of an input that was made for another state of this row, or none. */
    public List<FieldError> staleness(RowInput input, @Nullable Object[] stored) {
        return staleness(patch(input, wasReadFrom(input, stored)), stored);
    }

    private List<FieldError> staleness(RowPatch patch, @Nullable Object[] stored) {
        RowPatch.FieldValue unmet = firstUnmet(patch.guards(), stored);
        return unmet == null
                ? List.of()
                : List.of(layout.schema()
                        .compiledFields()
                        .get(unmet.field())
                        .fieldError(BrokenRule.of(ErrorCodes.STALE), unmet.value()));
    }

    private RowChange change(RowInput input, @Nullable Object[] stored, BitSet unknown) {
        RowPatch patch = patch(input, wasReadFrom(input, stored));
        List<FieldError> errors = staleness(patch, stored);
        errors = errors.isEmpty() && !kind.deletes() ? checks.againstFilled(input, patch, stored) : errors;
        if (!errors.isEmpty()) {
            return RowChange.refused(input, errors);
        } else if (kind == WriteKind.HARD_DELETE) {
            return RowChange.of(RowChange.Effect.DELETE, stored, stored);
        }
        @Nullable Object[] row = stored.clone();
        BitSet changed = new BitSet();
        for (int field = patch.sets().nextSetBit(0);
                field >= 0;
                field = patch.sets().nextSetBit(field + 1)) {
            boolean same = writable.get(field)
                    ? layout.storedValues().repeats(input, field, stored)
                    : layout.codecs().get(field).same(patch.value(field), stored[field]);
            if (!same || unknown.get(field)) {
                row[field] = patch.value(field);
                changed.set(field);
            }
        }
        boolean stamped =
                touches && !(patch.stamps().isEmpty() && patch.increments().isEmpty());
        if (changed.isEmpty() && !stamped) {
            return RowChange.of(RowChange.Effect.UNCHANGED, stored, stored);
        }
        errors = kind.deletes() || changed.isEmpty() ? List.of() : checks.brokenTogether(input, row, changed);
        if (!errors.isEmpty()) {
            return RowChange.refused(input, errors);
        }
        stamp(patch, row, changed);
        return new RowChange(
                kind.deletes() ? RowChange.Effect.SOFT_DELETE : RowChange.Effect.UPDATE,
                stored,
                row,
                changed,
                List.of());
    }

    /** The fields whose stored value this change replaces by null or by the default, since the input has none. */
    public BitSet cleared(RowInput input, RowChange change) {
        BitSet cleared = new BitSet(0);
        @Nullable Object[] before = change.before();
        BitSet changed = change.changed();
        for (int field = changed.nextSetBit(0); before != null && field >= 0; field = changed.nextSetBit(field + 1)) {
            if (before[field] != null && input.isBlank(field) && writable.get(field)) {
                cleared.set(field);
            }
        }
        return cleared;
    }

    private static void stamp(RowPatch patch, @Nullable Object[] row, BitSet changed) {
        for (RowPatch.FieldValue stamp : patch.stamps()) {
            row[stamp.field()] = stamp.value();
            changed.set(stamp.field());
        }
        BitSet counters = patch.increments();
        for (int field = counters.nextSetBit(0); field >= 0; field = counters.nextSetBit(field + 1)) {
            row[field] = row[field] instanceof Long count ? count + 1 : 0L;
        }
        changed.or(counters);
    }

    private boolean wasReadFrom(RowInput input, @Nullable Object[] stored) {
        for (TableSpec.Column column : layout.table().primaryKey().columns()) {
            int field = TableLayout.index(column);
            // A projection may have left the tenant out.
            if ((input.presence()[field] != RowInput.AS_READ && field != layout.tenant())
                    || !Objects.equals(input.values()[field], stored[field])) {
                return false;
            }
        }
        return true;
    }

    private static RowPatch.@Nullable FieldValue firstUnmet(
            List<RowPatch.FieldValue> wanted, @Nullable Object[] stored) {
        for (RowPatch.FieldValue expected : wanted) {
            if (!Objects.equals(expected.value(), stored[expected.field()])) {
                return expected;
            }
        }
        return null;
    }

    private RowChange refuse(RowInput input, String field, BrokenRule rule) {
        return RowChange.refused(input, List.of(layout.fieldError(field, rule, input.values())));
    }
}
