package dev.rubric.jpa.internal.session;

import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.change.Authorship;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Knows who acts on this thread: the actor of the calls that it is in, or else that of the unit's supplier. A unit with
 * neither {@code @authors} nor {@code @history} does nothing here.
 */
public final class UnitAuthors {
    private final Supplier<?> supplier;
    private final boolean hasHistory;
    private final boolean kept;

    @SuppressWarnings("ThreadLocalUsage") // One for each factory, and removed after each use.
    private final ThreadLocal<@Nullable Call> calls = new ThreadLocal<>();

    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable Boolean> asking = new ThreadLocal<>();

    /** The authorship is fixed for the length of a write, and null while the application's code runs. */
    private record Call(Signature said, @Nullable Authorship fixed) {
        static final Call NONE = new Call(Signature.UNSAID, null);
    }

    UnitAuthors(@Nullable Object supplier, List<TableSpec> tables, boolean postgres) {
        if (supplier != null && !(supplier instanceof Supplier)) {
            throw new IllegalArgumentException(Records.ACTOR + " is a "
                    + supplier.getClass().getName() + "; set it to a Supplier<String> that returns the current actor");
        }
        this.supplier = supplier instanceof Supplier<?> given ? given : () -> "";
        this.hasHistory =
                postgres && tables.stream().anyMatch(table -> table.history().isPresent());
        this.kept = hasHistory
                || tables.stream()
                        .anyMatch(table -> table.column(Role.UPDATED_BY).isPresent());
    }

    boolean hasHistory() {
        return hasHistory;
    }

    boolean areKept() {
        return kept;
    }

    /** Whether the supplier is running, and so any query is its own. */
    public boolean isAsking() {
        return kept && asking.get() != null;
    }

    boolean isWriting() {
        return call().fixed != null;
    }

    /** What the calls in progress have said. */
    Signature said() {
        return call().said;
    }

    /** For a write that is made now. */
    public Authorship of(Signature signature) {
        return kept ? resolve(signature, this::ask) : Authorship.NONE;
    }

    /** For a statement that may only read. Many suppliers throw outside a request, and must not stop it. */
    Authorship ofStatement() {
        return resolve(Signature.UNSAID, () -> {
            try {
                return ask();
            } catch (RuntimeException none) {
                return "";
            }
        });
    }

    private Authorship resolve(Signature signature, Supplier<Object> source) {
        Call outer = call();
        Signature said = signature.over(outer.said);
        Object actor = said.actor() != null ? said.actor() : outer.fixed != null ? outer.fixed.actor() : source.get();
        if (actor != null && !(actor instanceof String)) {
            throw new IllegalArgumentException("The supplier in " + Records.ACTOR + " returned a "
                    + actor.getClass().getName() + "; it must return the actor's name or null");
        }
        return new Authorship((String) actor, said.reason());
    }

    private Object ask() {
        if (isAsking()) {
            return "";
        }
        asking.set(true);
        try {
            Object actor = supplier.get();
            return actor == null ? "" : actor;
        } finally {
            asking.remove();
        }
    }

    /** Runs a write, for which the supplier is asked once. */
    <T extends @Nullable Object> T writing(Signature signature, Supplier<T> work) {
        return kept ? within(new Call(signature.over(said()), of(signature)), work) : work.get();
    }

    /** Runs the application's code, in which the supplier may come to give another actor. */
    public <T extends @Nullable Object> T handOver(Signature signature, Supplier<T> work) {
        return kept ? within(new Call(signature.over(said()), null), work) : work.get();
    }

    private Call call() {
        Call call = calls.get();
        return call == null ? Call.NONE : call;
    }

    private <T extends @Nullable Object> T within(Call inner, Supplier<T> work) {
        Call outer = calls.get();
        calls.set(inner);
        try {
            return work.get();
        } finally {
            if (outer == null) {
                calls.remove();
            } else {
                calls.set(outer);
            }
        }
    }
}
