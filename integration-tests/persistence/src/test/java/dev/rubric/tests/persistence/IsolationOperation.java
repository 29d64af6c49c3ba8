package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.map;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.hibernate.StatelessSession;

/**
 * One path to the tables. It returns what its caller sees, and makes at most one write.
 *
 * @param schemas those that it can work on
 * @param needsSession whether it uses the EntityManager, which is then one of the tenant, in a transaction
 */
record IsolationOperation(
        String name, List<String> schemas, boolean needsSession, BiFunction<IsolationCall, Session, Object> work) {
    private static final List<String> ANY = IsolationCall.SCHEMAS;
    private static final List<String> SIMPLE_KEY = ANY.subList(0, 5);
    /** Whether a fetch of a soft-deleted target throws depends on the cache, so these have no such target. */
    private static final List<String> FETCHED = List.of("Product", "Line");

    private static final List<String> CUSTOMER = List.of("Customer");
    private static final List<String> ORDER = List.of("Order");

    static List<IsolationOperation> all() {
        return Stream.of(singleWrites(), manyWrites(), reads(), entities(), queries())
                .flatMap(List::stream)
                .toList();
    }

    private static List<IsolationOperation> singleWrites() {
        return List.of(
                store("insert", ANY, c -> c.store().insert(c.row())),
                store("insert with a key", ANY, c -> c.store().insert(c.keyedRow())),
                store("update", ANY, c -> c.store().update(c.patch(c.key))),
                store(
                        "update what was read",
                        ANY,
                        c -> c.store().find(c.key).flatMap(read -> c.store().update(read.update(c.changes())))),
                store("save", ANY, c -> saved(c, c.store().save(c.keyedRow()))),
                store("save a patch", ANY, c -> saved(c, c.store().save(c.patch(c.key)))),
                store("upsert", ANY, c -> saved(c, c.store().upsert(c.likelyStored(c.row()), "email"))),
                store("upsert on a key of all tenants", CUSTOMER, c -> c.store().upsert(c.row(), "token")),
                store("increment", ANY, c -> c.store().increment(c.key, "amount", c.number(5) - 2)),
                store("delete", ANY, c -> c.store().deleteByKey(c.key)),
                store("soft delete", CUSTOMER, c -> c.store().delete(c.keyed(c.key))),
                store("hard delete", CUSTOMER, c -> c.store().hardDelete(c.keyed(c.key))),
                store("restore", CUSTOMER, c -> c.store().restore(c.keyed(c.key))),
                store("insert a tree", ORDER, c -> withChildren(c.store().insert(c.tree()))),
                store("save a tree", ORDER, c -> withChildren(c.store().save(c.keyedTree()))),
                store("update a tree", ORDER, c -> c.store().update(c.keyedTree())),
                store("upsert a tree", ORDER, c -> withChildren(c.store().upsert(c.likelyStored(c.tree()), "email"))));
    }

    private static List<IsolationOperation> manyWrites() {
        return List.of(
                store("insert a list", ANY, c -> c.store().insert(c.rows(2))),
                store("update a list", ANY, c -> c.store().update(c.patches(2))),
                store("save a list", ANY, c -> c.store().save(List.of(c.keyedRow(), c.row()))),
                store("upsert a list", ANY, c -> c.store().upsert(List.of(c.likelyStored(c.row()), c.row()), "email")),
                store("delete a list", ANY, c -> c.store().delete(List.of(c.keyed(c.key), c.keyed(c.keyOf(c.schema))))),
                store("insertMany", ANY, c -> c.store().insertMany(c.rows(2))),
                store("saveMany", ANY, c -> c.store().saveMany(List.of(c.keyedRow(), c.row()))),
                store("upsertMany", ANY, c -> c.store().upsertMany(List.of(c.likelyStored(c.row()), c.row()), "email")),
                stream("insert a stream", ANY, (c, options) -> c.store().insert(c.rows(6).stream(), options)),
                stream("update a stream", ANY, (c, options) -> c.store().update(c.patches(6).stream(), options)),
                stream(
                        "save a stream",
                        ANY,
                        (c, options) ->
                                c.store().save(Stream.concat(c.rows(4).stream(), c.patches(4).stream()), options)),
                stream("upsert a stream", ANY, (c, options) -> c.store().upsert(c.rows(6).stream(), options, "email")),
                stream(
                        "update only",
                        ANY,
                        (c, options) -> c.store().upsert(c.rows(6).stream(), options.updateOnly(), "email")),
                stream("dry run", ANY, (c, options) -> c.store().upsert(c.rows(6).stream(), options.dryRun(), "email")),
                stream(
                        "delete a stream",
                        ANY,
                        (c, options) ->
                                c.store().delete(c.keys().stream().limit(2).map(c::keyed), options)),
                stream(
                        "save a stream of trees",
                        ORDER,
                        (c, options) -> c.store().save(Stream.of(c.tree(), c.keyedTree(), c.keyedTree()), options)),
                store("upsert a list of trees", ORDER, c -> c.store().upsertMany(List.of(c.tree(), c.tree()), "email")),
                store("updateAll", ANY, c -> c.query().updateAll(c.changes())),
                store("increment all", ANY, c -> c.query().increment("amount", c.number(4) - 1)),
                store(
                        "deleteAll",
                        ANY,
                        c -> c.query().where(Filter.lt("amount", 2)).deleteAll()),
                store("empty the bin", CUSTOMER, c -> c.store().onlyDeleted().hardDeleteAll()));
    }

    private static List<IsolationOperation> reads() {
        return List.of(
                store("find", ANY, c -> List.of(c.store().find(c.key), c.store().reload(c.keyed(c.key)))),
                store("findMany", ANY, c -> c.store().findMany(c.keys())),
                store(
                        "filter",
                        ANY,
                        c -> List.of(
                                c.query().all(), c.query().count(), c.query().exists())),
                store(
                        "deleted rows",
                        CUSTOMER,
                        c -> List.of(
                                c.query().withDeleted().all(),
                                c.store().onlyDeleted().all())),
                store(
                        "sort",
                        ANY,
                        c -> c.store()
                                .orderBy(c.any(c.toOne()) + ".name")
                                .offset(1)
                                .limit(3)
                                .all()),
                store(
                        "keyset",
                        ANY,
                        c -> c.store()
                                .first()
                                .map(first -> c.store().after(first).limit(3).all())),
                store(
                        "lock",
                        ANY,
                        c -> c.records.transaction(() -> c.query().skipLocked().all())),
                store("select", ANY, c -> c.query().select("name", "amount").all()),
                store(
                        "totals",
                        ANY,
                        c -> List.of(
                                c.query().sum("amount"),
                                c.store().max("name"),
                                c.store().avg("amount"))),
                store(
                        "groups",
                        ANY,
                        c -> c.store().groupBy(c.any(c.toOne()) + ".email").select("count", "sum(amount)")),
                store(
                        "includes",
                        ANY,
                        c -> related(
                                c,
                                c.store()
                                        .includes(c.relations().toArray(String[]::new))
                                        .all())),
                store(
                        "includes some",
                        ORDER,
                        c -> c.store()
                                .includes(
                                        c.any(c.toMany()),
                                        targets -> targets.orderBy("-amount").limit(1))
                                .all()),
                store("lazy loads", ANY, c -> related(c, c.store().all())),
                store("stream", ANY, c -> {
                    try (Stream<SchemaRecord> all = c.store().stream()) {
                        return all.map(row -> related(c, List.of(row))).toList();
                    }
                }),
                store("from a shared schema", CUSTOMER, c -> {
                    RecordStore countries = c.records.store("Country");
                    return List.of(
                            countries.where("customers.email", c.code()).all(),
                            countries.includes("customers.orders").all(),
                            countries.find(1).orElseThrow().many("customers"));
                }),
                store(
                        "records by JPQL",
                        ANY,
                        c -> List.of(
                                c.records.query(text(
                                        c, "select e.name as n, r.name as m from %s e left join e.%s r order by 1, 2")),
                                IsolationText.unordered(c.store().query(text(c, "from %s"), Map.of())))));
    }

    private static List<IsolationOperation> entities() {
        return List.of(
                session("persist a record", ANY, (c, em) -> {
                    SchemaRecord record = c.store().schema().record(c.number(2) == 0 ? c.row() : c.keyedRow());
                    em.persist(record);
                    return c.records.find(record);
                }),
                session(
                        "merge a record",
                        ANY,
                        (c, em) -> em.merge(c.store().schema().record(c.keyedRow()))),
                session(
                        "merge a tree",
                        ORDER,
                        (c, em) -> em.merge(c.store().schema().record(c.keyedTree()))),
                session(
                        "remove a record",
                        ANY,
                        (c, em) -> done(() -> em.remove(c.store().schema().record(c.keyed(c.key))))),
                session(
                        "find entities",
                        SIMPLE_KEY,
                        (c, em) -> c.keys().stream()
                                .map(key -> em.find(type(c, em), key))
                                .toList()),
                session("findMultiple", SIMPLE_KEY, (c, em) -> em.findMultiple(type(c, em), c.keys())),
                session("getReference", SIMPLE_KEY, (c, em) -> Hibernate.unproxy(em.getReference(type(c, em), c.key))),
                session("lock and refresh", SIMPLE_KEY, (c, em) -> {
                    Object entity = em.find(type(c, em), c.key, LockModeType.PESSIMISTIC_WRITE);
                    if (entity != null) {
                        em.refresh(entity);
                    }
                    return entity;
                }),
                session(
                        "lazy associations",
                        ANY,
                        (c, em) -> entities(c, em).stream()
                                .map(entity -> c.relations().stream()
                                        .map(relation -> IsolationText.orFailure(
                                                () -> IsolationText.unordered(entity.get(relation))))
                                        .toList())
                                .toList()),
                session(
                        "a shared entity's list",
                        CUSTOMER,
                        (c, em) -> IsolationText.unordered(((RecordEntity) em.find(
                                        em.getMetamodel().entity("Country").getJavaType(), 1L))
                                .get("customers"))),
                session(
                        "flush a change",
                        ANY,
                        (c, em) -> onEntity(c, em, entity -> {
                            c.changes().forEach(entity::set);
                            em.flush();
                            return entity;
                        })),
                session("remove an entity", ANY, (c, em) -> onEntity(c, em, entity -> done(() -> em.remove(entity)))),
                session(
                        "merge a detached entity",
                        ANY,
                        (c, em) -> onEntity(c, em, entity -> {
                            em.clear();
                            c.changes().forEach(entity::set);
                            return em.merge(entity);
                        })),
                session("persist an entity", ANY, (c, em) -> {
                    RecordEntity entity = newEntity(type(c, em), c.row());
                    em.persist(entity);
                    return entity;
                }),
                session("merge a new entity", ANY, (c, em) -> {
                    RecordEntity entity = newEntity(type(c, em), c.keyedRow());
                    entity.set("org", c.tenant);
                    return em.merge(entity);
                }),
                session("an entity graph", FETCHED, (c, em) -> {
                    var graph = em.createEntityGraph(type(c, em));
                    String relation = c.relation();
                    graph.addAttributeNode(relation);
                    return em.find(graph, c.key) instanceof RecordEntity found
                            ? IsolationText.orFailure(() -> IsolationText.unordered(found.get(relation)))
                            : "none";
                }),
                session("a stateless session", ANY, (c, em) -> {
                    try (StatelessSession stateless = em.getFactory()
                            .withStatelessOptions()
                            .tenantIdentifier(em.getTenantIdentifierValue())
                            .openStatelessSession()) {
                        return IsolationText.unordered(stateless
                                .createSelectionQuery(text(c, "select e.name from %s e"), String.class)
                                .getResultList());
                    }
                }));
    }

    private static List<IsolationOperation> queries() {
        return List.of(
                select("join", "select e.name, r.name from %s e join e.%s r"),
                select("left join", "select e.name, r.name from %s e left join e.%s r"),
                select("fetch join", FETCHED, "from %s e left join fetch e.%s"),
                select("entity join", "select e.name, c.name from %s e left join Customer c on c.email = e.email"),
                select("cross join", "select count(*) from %s e, Product p"),
                select("subquery", "select c.id, (select count(*) from %s e where e.amount >= c.id) from Country c"),
                select("derived table", "select d.n from (select e.name as n from %s e) d"),
                select("common table", "with d as (select e.name as n from %s e) select d.n from d d"),
                select(
                        "lateral join",
                        "select e.name, d.n from %s e left join lateral (select r.name as n from e.%s r) d"),
                select("in", "select c.id from Country c where c.id in (select e.amount from %s e)"),
                select(
                        "is empty",
                        "select c.id, p.sku from Country c, Product p where c.customers is not empty and p.orders is empty"),
                select("member of", "select c.id, u.name from Country c, Customer u where u member of c.customers"),
                select("through a shared entity", "select u.name, size(c.customers) from Customer u join u.country c"),
                select("union", "select e.name from %s e union all select c.name from Customer$all c"),
                select(
                        "join from a shared entity",
                        "select c.id, size(c.customers), u.name from Country c left join c.customers u"),
                select("paths", "select l.order.customer.name, l.product.name, size(l.order.products) from Line l"),
                mutation(
                        "JPQL update",
                        ANY,
                        "update %s e set e.amount = e.amount + 1 where e.amount < 2 or e.amount = 3"),
                mutation(
                        "JPQL update by a subquery",
                        ANY,
                        "update %s e set e.amount = (select count(*) from Product p) where exists (select 1 from e.%s r where r.amount = 1)"),
                mutation(
                        "JPQL update by a path",
                        List.of("Profile", "Order"),
                        "update %s e set e.amount = 1 where e.customer.amount > 1"),
                mutation("JPQL update with a join", ANY, "update %s e join e.%s r set e.amount = 2 where r.amount = 3"),
                mutation("JPQL delete", ANY, "delete from %s e where e.amount = 4 or e.amount > 6"),
                session("Criteria join", ANY, (c, em) -> {
                    var query = em.getCriteriaBuilder().createQuery(Object[].class);
                    var root = query.from(type(c, em));
                    query.select(em.getCriteriaBuilder()
                            .array(root.get("name"), root.join(c.relation()).get("name")));
                    return IsolationText.unordered(
                            em.createQuery(query).setCacheable(true).getResultList());
                }),
                session("Criteria update", ANY, (c, em) -> criteriaUpdate(c, em, type(c, em))),
                session("Criteria delete", ANY, (c, em) -> criteriaDelete(c, em, type(c, em))));
    }

    private static IsolationOperation store(String name, List<String> schemas, Function<IsolationCall, Object> work) {
        return new IsolationOperation(name, schemas, false, (call, unused) -> work.apply(call));
    }

    private static IsolationOperation stream(
            String name, List<String> schemas, BiFunction<IsolationCall, BulkOptions, WriteResult> work) {
        return store(name, schemas, call -> {
            List<Object> seen = new ArrayList<>();
            BulkOptions options = BulkOptions.defaults()
                    .rejectsTo(reject -> reject.errors()
                            .forEach(error -> seen.add(map("row", reject.row(), "error", error.explain()))))
                    .onCleared(seen::add);
            seen.add(work.apply(call, options));
            return seen;
        });
    }

    private static IsolationOperation session(
            String name, List<String> schemas, BiFunction<IsolationCall, Session, Object> work) {
        return new IsolationOperation(name, schemas, true, work);
    }

    private static IsolationOperation select(String name, String jpql) {
        return select(name, ANY, jpql);
    }

    private static IsolationOperation select(String name, List<String> schemas, String jpql) {
        return session(
                "JPQL " + name,
                schemas,
                (c, em) -> IsolationText.unordered(em.createSelectionQuery(text(c, jpql), Object[].class)
                        .setCacheable(true)
                        .getResultList()));
    }

    private static IsolationOperation mutation(String name, List<String> schemas, String jpql) {
        return session(
                name, schemas, (c, em) -> em.createMutationQuery(text(c, jpql)).executeUpdate());
    }

    private static String text(IsolationCall call, String jpql) {
        return jpql.formatted(call.schema, call.relation());
    }

    private static Object saved(IsolationCall call, SchemaRecord record) {
        return List.of(record, call.store().wasInserted(record));
    }

    private static Object withChildren(SchemaRecord order) {
        return List.of(order, order.many("lines"), order.many("products"));
    }

    private static Object related(IsolationCall call, List<SchemaRecord> records) {
        return records.stream()
                .map(record -> call.relations().stream().map(record::get).toList())
                .toList();
    }

    private static Object done(Runnable work) {
        work.run();
        return "done";
    }

    static Class<?> type(IsolationCall call, EntityManager em) {
        return em.getMetamodel().entity(call.schema).getJavaType();
    }

    static List<RecordEntity> entities(IsolationCall call, Session em) {
        String key = String.join(", ", call.keyed(call.key).keySet());
        return em.createSelectionQuery("from " + call.schema + " order by " + key, RecordEntity.class)
                .setCacheable(true)
                .getResultList();
    }

    private static Object onEntity(IsolationCall call, Session em, Function<RecordEntity, Object> work) {
        List<RecordEntity> entities = entities(call, em);
        return entities.isEmpty() ? "none" : work.apply(call.any(entities));
    }

    static RecordEntity newEntity(Class<?> type, Map<String, Object> fields) {
        try {
            RecordEntity entity = (RecordEntity) type.getConstructor().newInstance();
            fields.forEach(entity::set);
            return entity;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static <T> int criteriaUpdate(IsolationCall call, Session em, Class<T> type) {
        var update = em.getCriteriaBuilder().createCriteriaUpdate(type);
        update.from(type);
        return em.createMutationQuery(update.set("name", call.name())).executeUpdate();
    }

    private static <T> int criteriaDelete(IsolationCall call, Session em, Class<T> type) {
        var delete = em.getCriteriaBuilder().createCriteriaDelete(type);
        delete.where(delete.from(type).get("email").equalTo(call.code()));
        return em.createMutationQuery(delete).executeUpdate();
    }
}
