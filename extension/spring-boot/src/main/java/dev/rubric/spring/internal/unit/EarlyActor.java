package dev.rubric.spring.internal.unit;

import dev.rubric.Schemas;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;

/**
 * Asks for the actor just before a transaction begins. History needs it while the transaction is half begun, when a
 * repository's own transaction would take a second connection, or fail on the request's EntityManager.
 */
final class EarlyActor implements TransactionExecutionListener {
    private final ApplicationContext context;
    private final Supplier<@Nullable String> source;
    private volatile @Nullable Boolean hasHistory;

    /** The answer while a transaction begins. It is empty while the source runs, so that it is not asked again. */
    @SuppressWarnings("ThreadLocalUsage") // One for each context, and removed after each use.
    private final ThreadLocal<@Nullable String> held = new ThreadLocal<>();

    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable TransactionExecution> beginning = new ThreadLocal<>();

    EarlyActor(ApplicationContext context, Supplier<@Nullable String> source) {
        this.context = context;
        this.source = source;
    }

    @Nullable
    String name() {
        String known = held.get();
        if (known != null) {
            return known.isEmpty() ? null : known;
        }
        held.set("");
        try {
            return source.get();
        } finally {
            held.remove();
        }
    }

    @Override
    public void beforeBegin(TransactionExecution transaction) {
        if (held.get() != null || transaction.isReadOnly() || transaction.isNested()) {
            return;
        }
        String actor;
        try {
            if (!hasHistory()) {
                return;
            }
            actor = Objects.requireNonNullElse(name(), "");
        } catch (RuntimeException none) {
            // The transaction may only read. A write asks again, and fails.
            actor = "";
        }
        held.set(actor);
        beginning.set(transaction);
    }

    @Override
    public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
        if (transaction.equals(beginning.get())) {
            beginning.remove();
            held.remove();
        }
    }

    private boolean hasHistory() {
        Boolean known = hasHistory;
        if (known == null) {
            known = context.getBeanProvider(Schemas.class).stream()
                    .flatMap(schemas -> schemas.all().stream())
                    .anyMatch(schema -> schema.descriptor().hasHistory());
            hasHistory = known;
        }
        return known;
    }
}
