package dev.rubric.jpa.internal.session;

import dev.rubric.jpa.internal.change.Authorship;
import dev.rubric.jpa.internal.jdbc.LocalSettings;
import java.sql.SQLException;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** The actor and the reason that the statements of a connection's transaction are to meet. */
final class TransactionActor {
    private final SharedSessionContractImplementor session;
    private final UnitAuthors authors;
    private LocalSettings settings = LocalSettings.NONE;
    private LocalSettings first = LocalSettings.NONE;
    private boolean switched;
    private boolean onlyReads;
    private @Nullable Boolean readOnly;

    TransactionActor(SharedSessionContractImplementor session, UnitAuthors authors) {
        this.session = session;
        this.authors = authors;
    }

    LocalSettings settings() {
        return settings;
    }

    /** Whether the application has run as another actor than the first. */
    boolean hasSwitched() {
        return switched;
    }

    void onlyReads() {
        onlyReads = true;
    }

    void forget() {
        settings = LocalSettings.NONE;
        first = LocalSettings.NONE;
        switched = false;
        readOnly = null;
    }

    void begin() {
        learnQuietly();
        first = settings;
        switched = false;
    }

    /** Learns who acts now. */
    void learn() {
        if (authors.hasHistory()
                && !onlyReads
                && !authors.isAsking()
                && session.getTransactionCoordinator().isTransactionActive()) {
            boolean writing = authors.isWriting();
            settings = !writing && isReadOnly()
                    ? LocalSettings.NONE
                    : authors.ofStatement().settings();
            switched |= !writing && settings.differFrom(first);
        }
    }

    /** Where nothing may be thrown. The next statement reports what is wrong with the actor. */
    void learnQuietly() {
        try {
            learn();
        } catch (RuntimeException unfit) {
            settings = Authorship.NONE.settings();
        }
    }

    /** The driver knows it without asking the server. */
    private boolean isReadOnly() {
        if (readOnly == null) {
            try {
                readOnly = session.getJdbcCoordinator()
                        .getLogicalConnection()
                        .getPhysicalConnection()
                        .isReadOnly();
            } catch (SQLException failure) {
                throw session.getJdbcServices()
                        .getSqlExceptionHelper()
                        .convert(failure, "Could not use the connection");
            }
        }
        return readOnly;
    }
}
