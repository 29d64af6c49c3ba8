package dev.rubric.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaRecord;
import dev.rubric.benchmarks.Products.Product;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManagerFactory;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.springframework.data.domain.Limit;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactory;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Many threads that each find, page, insert and upsert. On both sides a write is one of Spring's transactions, and a read
 * has none.
 */
final class MixedLoad {
    private static final int THREADS = 16;
    private static final int PAGE = 20;

    private final Bench bench;
    private final int calls;
    /** The first half is read, and each of the rest is upserted by one thread at most, so that every order gives one result. */
    private final List<Product> stored;

    /** The reads give the sum of the quantities that they saw. */
    private interface Catalogue {
        long find(long id);

        long pageAfter(long id);

        void insert(Product product);

        void upsert(Product product);
    }

    /** A page is found by its key, and the upsert is one statement, where a find and a save would be two and could race. */
    public interface ProductRepository extends JpaRepository<ProductBean.Identity, Long> {
        List<ProductBean.Identity> findByIdGreaterThanOrderById(long id, Limit limit);

        @Modifying
        @NativeQuery("INSERT INTO products (" + Products.COLUMNS + ") VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7) "
                + Products.ON_CONFLICT)
        void upsert(
                String sku, String name, String contact, long quantity, BigDecimal price, boolean active, Instant seen);
    }

    private MixedLoad(Bench bench) {
        this.bench = bench;
        this.calls = bench.size(500);
        this.stored = Products.range(2 * THREADS * calls + 2 * PAGE, 0);
    }

    static void compare(Bench bench) throws Exception {
        bench.pool.setMaximumPoolSize(THREADS);
        MixedLoad load = new MixedLoad(bench);
        Catalogue ours = rubric(bench.rubric(Products.create(bench)));
        Catalogue theirs = springData(bench.hibernate(ProductBean.Identity.class));
        String title = "%s finds, pages, inserts and upserts on %d threads"
                .formatted(Comparison.count((long) THREADS * load.calls), THREADS);
        bench.compare(title, 10, 11, load.side("Rubric", ours))
                .asFastAs(1, load.side("Spring Data JPA", theirs))
                .report();
    }

    private Side side(String name, Catalogue catalogue) {
        long[] times = new long[THREADS * calls];
        AtomicLong seen = new AtomicLong();
        Side all = Side.of(
                name,
                () -> Products.fill(bench, stored),
                () -> seen.set(runThreads(catalogue, times)),
                () -> Products.digest(bench) + ", read " + seen);
        return new Side(name, () -> {
            Side.Sample sample = all.round().call();
            Arrays.sort(times);
            return sample.with(new Side.Figure(
                    "The same, a call's 99th percentile", (double) times[times.length * 99 / 100], true));
        });
    }

    private long runThreads(Catalogue catalogue, long[] times) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try {
            List<Callable<Long>> work = IntStream.range(0, THREADS)
                    .<Callable<Long>>mapToObj(thread -> () -> runThread(catalogue, thread, times))
                    .toList();
            long seen = 0;
            for (Future<Long> done : threads.invokeAll(work)) {
                seen += done.get();
            }
            return seen;
        } finally {
            threads.shutdown();
        }
    }

    /** Half finds, a quarter pages, 15% inserts and 10% upserts, of which every second is of a new row. */
    private long runThread(Catalogue catalogue, int thread, long[] times) {
        Random random = new Random(thread);
        int half = stored.size() / 2;
        long seen = 0;
        for (int call = thread * calls; call < (thread + 1) * calls; call++) {
            int kind = random.nextInt(100);
            long id = 1L + random.nextInt(half - PAGE);
            Product product = Product.of(call + (kind < 95 ? stored.size() : half), 1);
            long start = System.nanoTime();
            if (kind < 50) {
                seen += catalogue.find(id);
            } else if (kind < 75) {
                seen += catalogue.pageAfter(id);
            } else if (kind < 90) {
                catalogue.insert(product);
            } else {
                catalogue.upsert(product);
            }
            times[call] = System.nanoTime() - start;
        }
        return seen;
    }

    /** Wired as the starter wires it. */
    private static Catalogue rubric(EntityManagerFactory factory) {
        TransactionTemplate transactions = new TransactionTemplate(new JpaTransactionManager(factory));
        RecordStore store = Records.of(
                        SharedEntityManagerCreator.createSharedEntityManager(factory),
                        work -> transactions.executeWithoutResult(status -> work.run()))
                .store("Product");
        return new Catalogue() {
            @Override
            public long find(long id) {
                return quantity(store.find(id).orElseThrow());
            }

            @Override
            public long pageAfter(long id) {
                return store.where(Filter.gt("id", id)).orderBy("id").limit(PAGE).all().stream()
                        .mapToLong(MixedLoad::quantity)
                        .sum();
            }

            @Override
            public void insert(Product product) {
                store.insert(product.toMap());
            }

            @Override
            public void upsert(Product product) {
                store.upsert(product.toMap(), "sku");
            }
        };
    }

    private static long quantity(SchemaRecord product) {
        return requireNonNull(product.get("quantity", Long.class));
    }

    private static Catalogue springData(EntityManagerFactory factory) {
        TransactionTemplate transactions = new TransactionTemplate(new JpaTransactionManager(factory));
        ProductRepository products = new JpaRepositoryFactory(
                        SharedEntityManagerCreator.createSharedEntityManager(factory))
                .getRepository(ProductRepository.class);
        Validator validator = Validation.buildDefaultValidatorFactory().getValidator();
        return new Catalogue() {
            @Override
            public long find(long id) {
                return products.findById(id).orElseThrow().quantity;
            }

            @Override
            public long pageAfter(long id) {
                return products.findByIdGreaterThanOrderById(id, Limit.of(PAGE)).stream()
                        .mapToLong(product -> product.quantity)
                        .sum();
            }

            @Override
            public void insert(Product product) {
                ProductBean.Identity bean = new ProductBean.Identity();
                bean.set(product);
                transactions.executeWithoutResult(status -> products.save(bean));
            }

            @Override
            public void upsert(Product product) {
                // Bean Validation does not see a native statement.
                if (validator.validate(new ProductBean().set(product)).isEmpty()) {
                    transactions.executeWithoutResult(status -> products.upsert(
                            product.sku(),
                            product.name(),
                            product.contact(),
                            product.quantity(),
                            product.price(),
                            product.active(),
                            product.seen()));
                }
            }
        };
    }
}
