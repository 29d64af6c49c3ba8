package dev.rubric.tests.persistence;

import com.arjuna.ats.arjuna.common.CoordinatorEnvironmentBean;
import com.arjuna.ats.arjuna.common.ObjectStoreEnvironmentBean;
import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import com.arjuna.common.internal.util.propertyservice.BeanPopulator;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.sql.SQLException;
import org.postgresql.xa.PGXADataSource;

/** The JVM's one JTA transaction manager, and pools that enlist in its transactions. */
final class Narayana {
    static final TransactionManager TRANSACTIONS = start();

    private Narayana() {}

    private static TransactionManager start() {
        for (String store : new String[] {null, "stateStore", "communicationStore"}) {
            BeanPopulator.getNamedInstance(ObjectStoreEnvironmentBean.class, store)
                    .setObjectStoreDir(Path.of("target", "narayana").toString());
        }
        // It would listen on a port, for a recovery that no test runs.
        BeanPopulator.getDefaultInstance(CoordinatorEnvironmentBean.class).setTransactionStatusManagerEnable(false);
        return com.arjuna.ats.jta.TransactionManager.transactionManager();
    }

    /** Ordinary connections, each of which commits as its transaction's only resource. */
    static AgroalDataSource localPool(String url) {
        return pool(url, org.postgresql.Driver.class);
    }

    static AgroalDataSource xaPool(String url) {
        return pool(url, PGXADataSource.class);
    }

    private static AgroalDataSource pool(String url, Class<?> provider) {
        try {
            return AgroalDataSource.from(new AgroalDataSourceConfigurationSupplier()
                    .connectionPoolConfiguration(pool -> pool.maxSize(Database.SMALL_POOL)
                            .transactionIntegration(new NarayanaTransactionIntegration(
                                    TRANSACTIONS, new TransactionSynchronizationRegistryImple()))
                            .connectionFactoryConfiguration(
                                    connections -> connections.jdbcUrl(url).connectionProviderClass(provider))));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
