package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.ValidationError;
import dev.rubric.ViewValue;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewField;
import dev.rubric.jpa.ViewStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.tests.persistence.WritePath.Route;
import dev.rubric.tests.persistence.WritePath.Verb;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Every way in which Java code writes a row. {@link ImportPaths} has the command's. */
final class WritePaths {
    private static final List<Verb> STORE_VERBS =
            List.of(Verb.INSERT, Verb.UPDATE, Verb.SAVE, Verb.UPSERT, Verb.DELETE);
    private static final ViewField<AnyView, String> CODE = new ViewField<>(ViewValue.of("code", String.class));

    /** For a unit with {@code rubric.persist=deferred}. */
    static final WritePath DEFERRED_PERSIST =
            new WritePath("deferred em.persist", Verb.INSERT, Route.DEFERRED_RECORD, WritePaths::persist);

    private WritePaths() {}

    /** What the generator would write for any schema, less the getters. */
    private static final class AnyView extends TypedRecord<AnyView> {
        AnyView(SchemaRecord record) {
            super(record);
        }

        @Override
        public AnyView withRecord(SchemaRecord record) {
            return new AnyView(record);
        }
    }

    private interface StoreCall {
        WriteReport write(Verb verb, WriteTarget target, Map<String, ?> input);
    }

    static List<WritePath> all() {
        return Stream.of(
                        distinct().stream(),
                        store("%s(stream)", Route.MANY_RECORDS, WritePaths::stream),
                        store("typed %s(view)", Route.ONE_RECORD, WritePaths::view),
                        store("typed %s(list)", Route.MANY_RECORDS, WritePaths::views))
                .flatMap(paths -> paths)
                .toList();
    }

    /** Without the paths that only hand their input on to another. */
    static List<WritePath> distinct() {
        return Stream.of(
                        store("%s(record)", Route.ONE_RECORD, WritePaths::one),
                        store("%s(list)", Route.MANY_RECORDS, WritePaths::list),
                        store("%s(stream) with rejects", Route.MANY_RECORDS, WritePaths::lenientStream),
                        Stream.of(
                                new WritePath("updateAll", Verb.UPDATE, Route.QUERY, WritePaths::updateAll),
                                new WritePath("deleteAll", Verb.DELETE, Route.QUERY, WritePaths::deleteAll),
                                new WritePath("em.persist(record)", Verb.INSERT, Route.ONE_RECORD, WritePaths::persist),
                                new WritePath("em.merge(record)", Verb.MERGE, Route.ONE_RECORD, WritePaths::merge),
                                new WritePath("em.remove(record)", Verb.DELETE, Route.ONE_RECORD, WritePaths::remove),
                                new WritePath(
                                        "em.persist(entity)", Verb.INSERT, Route.ENTITY, WritePaths::persistEntity),
                                new WritePath("entity at flush", Verb.UPDATE, Route.ENTITY, WritePaths::changeEntity),
                                new WritePath(
                                        "em.remove(entity)", Verb.DELETE, Route.ENTITY, WritePaths::removeEntity)))
                .flatMap(paths -> paths)
                .toList();
    }

    private static Stream<WritePath> store(String name, Route route, StoreCall call) {
        return STORE_VERBS.stream()
                .map(verb -> new WritePath(
                        name.formatted(verb.name().toLowerCase(Locale.ROOT)),
                        verb,
                        route,
                        (target, input) -> call.write(verb, target, input)));
    }

    private static WriteReport one(Verb verb, WriteTarget target, Map<String, ?> input) {
        RecordStore store = target.store();
        return switch (verb) {
            case INSERT -> WriteReport.of(store.insert(input));
            case UPDATE -> WriteReport.of(store.update(input));
            case SAVE, MERGE -> WriteReport.of(store.save(input));
            case UPSERT -> WriteReport.of(store.upsert(input, "code"));
            case DELETE -> WriteReport.of(store.delete(input));
        };
    }

    private static WriteReport list(Verb verb, WriteTarget target, Map<String, ?> input) {
        RecordStore store = target.store();
        List<?> rows = List.of(input);
        return WriteReport.of(
                switch (verb) {
                    case INSERT -> store.insert(rows);
                    case UPDATE -> store.update(rows);
                    case SAVE, MERGE -> store.save(rows);
                    case UPSERT -> store.upsert(rows, "code");
                    case DELETE -> store.delete(rows);
                });
    }

    private static WriteReport stream(Verb verb, WriteTarget target, Map<String, ?> input) {
        return WriteReport.of(streamed(verb, target.store(), Stream.of(input), BulkOptions.defaults()));
    }

    private static WriteReport lenientStream(Verb verb, WriteTarget target, Map<String, ?> input) {
        List<ValidationError> errors = new ArrayList<>();
        BulkOptions options = BulkOptions.defaults().rejectsTo(reject -> errors.addAll(reject.errors()));
        WriteResult result = streamed(verb, target.store(), Stream.of(input), options);
        assertThat(result.rejected()).as("rejected rows").isEqualTo(errors.isEmpty() ? 0 : 1);
        return errors.isEmpty() ? WriteReport.of(result) : WriteReport.rejecting(WriteReport.described(errors));
    }

    private static WriteResult streamed(Verb verb, RecordStore store, Stream<?> rows, BulkOptions options) {
        return switch (verb) {
            case INSERT -> store.insert(rows, options);
            case UPDATE -> store.update(rows, options);
            case SAVE, MERGE -> store.save(rows, options);
            case UPSERT -> store.upsert(rows, options, "code");
            case DELETE -> store.delete(rows, options);
        };
    }

    private static ViewStore<AnyView, Long> typed(WriteTarget target) {
        return new ViewStore<>(target.store(), AnyView::new, ViewValue.of("id", Long.class));
    }

    private static WriteReport view(Verb verb, WriteTarget target, Map<String, ?> input) {
        ViewStore<AnyView, Long> store = typed(target);
        AnyView view = new AnyView(target.record(input));
        return switch (verb) {
            case INSERT -> WriteReport.of(store.insert(view).record());
            case UPDATE -> WriteReport.of(store.update(view).map(AnyView::record));
            case SAVE, MERGE -> WriteReport.of(store.save(view).record());
            case UPSERT -> WriteReport.of(store.upsert(view, CODE).record());
            case DELETE -> WriteReport.of(store.delete(view));
        };
    }

    private static WriteReport views(Verb verb, WriteTarget target, Map<String, ?> input) {
        ViewStore<AnyView, Long> store = typed(target);
        List<AnyView> views = List.of(new AnyView(target.record(input)));
        return WriteReport.of(
                switch (verb) {
                    case INSERT -> store.insert(views);
                    case UPDATE -> store.update(views);
                    case SAVE, MERGE -> store.save(views);
                    case UPSERT -> store.upsert(views, CODE);
                    case DELETE -> store.delete(views);
                });
    }

    private static WriteReport updateAll(WriteTarget target, Map<String, ?> input) {
        return WriteReport.of(target.store().where("id", input.get("id")).updateAll(withoutKey(input)));
    }

    private static WriteReport deleteAll(WriteTarget target, Map<String, ?> input) {
        return WriteReport.of(target.store().where("id", input.get("id")).deleteAll());
    }

    private static WriteReport persist(WriteTarget target, Map<String, ?> input) {
        SchemaRecord record = target.record(input);
        return target.flushed(em -> {
            em.persist(record);
            em.flush();
            return WriteReport.of(Records.of(em).find(record));
        });
    }

    private static WriteReport merge(WriteTarget target, Map<String, ?> input) {
        return target.flushed(em -> WriteReport.of(em.merge(target.record(input))));
    }

    private static WriteReport remove(WriteTarget target, Map<String, ?> input) {
        return target.flushed(em -> {
            em.remove(target.record(input));
            return WriteReport.SILENT;
        });
    }

    private static WriteReport persistEntity(WriteTarget target, Map<String, ?> input) {
        RecordEntity entity;
        try {
            entity = (RecordEntity) target.entityClass().getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        input.forEach(entity::set);
        return target.flushed(em -> {
            em.persist(entity);
            return WriteReport.SILENT;
        });
    }

    private static WriteReport changeEntity(WriteTarget target, Map<String, ?> input) {
        return managed(target, input, (em, entity) -> withoutKey(input).forEach(entity::set));
    }

    private static WriteReport removeEntity(WriteTarget target, Map<String, ?> input) {
        return managed(target, input, EntityManager::remove);
    }

    private static WriteReport managed(
            WriteTarget target, Map<String, ?> input, BiConsumer<EntityManager, RecordEntity> work) {
        return target.flushed(em -> {
            if (!(em.find(target.entityClass(), input.get("id")) instanceof RecordEntity entity)) {
                return WriteReport.of(0);
            }
            work.accept(em, entity);
            return WriteReport.SILENT;
        });
    }

    private static Map<String, ?> withoutKey(Map<String, ?> input) {
        Map<String, ?> changes = new LinkedHashMap<>(input);
        changes.remove("id");
        return changes;
    }
}
