package dev.rubric.spring.data;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.util.Assert;

/** Turns a query method into the query that runs it, or throws with the reason why it cannot run. */
record MethodQueries(Records records, ProjectionMapper projections) {
    private record Bound(RepositoryMethod method, Function<RepositoryMethod.MethodCall, @Nullable Object> run)
            implements RepositoryQuery {
        @Override
        public @Nullable Object execute(@Nullable Object[] arguments) {
            return run.apply(method.call(arguments));
        }

        @Override
        public QueryMethod getQueryMethod() {
            return method;
        }
    }

    RepositoryQuery of(RepositoryMethod method) {
        String jpql = method.jpql();
        return new Bound(method, jpql == null ? derived(method) : declared(method, new JpqlText(jpql)));
    }

    private Function<RepositoryMethod.MethodCall, @Nullable Object> derived(RepositoryMethod method) {
        TypedTable table = TypedTable.of(method.domainType(), records);
        if (Set.of("findById", "findAllById").contains(method.getName())
                && method.declaration().getParameterCount() == 1) {
            return byKey(method, table);
        }
        MethodName name = MethodName.parse(method.getName());
        RowChoice choice = new NameParser(table.schema()).parse(name, method.valueTypes());
        if (name.distinct()
                && (TypedTable.keyFields(table.schema()).isEmpty()
                        || (name.action() == MethodName.Action.FIND
                                && !method.element().equals(table.type())))) {
            throw new IllegalArgumentException("Distinct applies only to whole records that have a key;"
                    + " for distinct values, use @Query(\"select distinct ...\")");
        }
        return switch (name.action()) {
            case FIND -> new RecordFinder(method, table, choice, projections)::read;
            case COUNT -> count(method, table, choice);
            case EXISTS -> exists(method, table, choice);
            case DELETE -> delete(method, table, choice);
        };
    }

    /** An inherited finder that is declared again with {@link Includes}. Its key need not be named {@code id}. */
    private Function<RepositoryMethod.MethodCall, @Nullable Object> byKey(RepositoryMethod method, TypedTable table) {
        boolean many = method.getName().equals("findAllById");
        ResolvableType given = ResolvableType.forMethodParameter(method.declaration(), 0);
        if (method.hasSpecialParameter()
                || method.shape() != (many ? RepositoryMethod.Shape.MANY : RepositoryMethod.Shape.ONE)
                || (many && !Iterable.class.isAssignableFrom(given.toClass()))) {
            throw new IllegalArgumentException("Declare it with the parameter and the result that CrudRepository has");
        }
        RecordFinder reader = new RecordFinder(
                method, table, new RowChoice(none -> Filter.allOf(), List.of(), RowChoice.ALL), projections);
        return call -> {
            Object argument = call.values().get(0);
            Assert.notNull(argument, "The id must not be null");
            RecordQuery query = reader.query(call);
            if (!many) {
                return reader.shown(
                        call, query.find(JavaValues.stored(argument)).stream().toList());
            }
            List<?> keys = JavaValues.itemsOf(argument);
            Assert.noNullElements(keys, "The id must not be null");
            return reader.shown(
                    call, query.findMany(keys.stream().map(JavaValues::stored).toList()));
        };
    }

    private Function<RepositoryMethod.MethodCall, @Nullable Object> declared(RepositoryMethod method, JpqlText text) {
        if (text.writes()
                || method.returnsJust(Void.class)
                || method.getName().matches("(delete|remove)(\\p{Lu}.*)?")) {
            throw new IllegalArgumentException("A @Query only reads. To write, derive a deleteBy method, or write a"
                    + " default method that calls store().where(...).updateAll(...) or deleteAll()");
        } else if (!text.selectsRecords()) {
            return new ValueFinder(method, text, records, projections)::read;
        }
        boolean typed = TypedRecord.class.isAssignableFrom(method.element());
        TypedTable table = TypedTable.of(typed && text.isSelect() ? method.element() : method.domainType(), records);
        RowChoice choice = JpqlChoice.of(method, text, table, records);
        if (method.returnsCount()) {
            return count(method, table, choice);
        }
        return method.returnsJust(Boolean.class)
                ? exists(method, table, choice)
                : new RecordFinder(method, table, choice, projections)::read;
    }

    private static Function<RepositoryMethod.MethodCall, @Nullable Object> count(
            RepositoryMethod method, TypedTable table, RowChoice choice) {
        Assert.isTrue(method.returnsCount(), "A count returns long or int");
        requireUnordered("A count", method, choice);
        return call -> JavaValues.shown(matching(table, choice, call).count(), method.element());
    }

    private static Function<RepositoryMethod.MethodCall, @Nullable Object> exists(
            RepositoryMethod method, TypedTable table, RowChoice choice) {
        Assert.isTrue(method.returnsJust(Boolean.class), "An exists method returns boolean");
        requireUnordered("An exists method", method, choice);
        return call -> matching(table, choice, call).exists();
    }

    private static void requireUnordered(String what, RepositoryMethod method, RowChoice choice) {
        method.requirePlain(what);
        Assert.isTrue(choice.order().isEmpty() && choice.top() == RowChoice.ALL, what + " has no order and no limit");
    }

    private static RecordQuery matching(TypedTable table, RowChoice choice, RepositoryMethod.MethodCall call) {
        return table.store().untyped().where(choice.filter().apply(call.values()));
    }

    /** It reads the rows and deletes each, so that their hooks run. */
    private Function<RepositoryMethod.MethodCall, @Nullable Object> delete(
            RepositoryMethod method, TypedTable table, RowChoice choice) {
        boolean counts = method.returnsCount() || method.returnsJust(Void.class);
        boolean gives =
                Set.of(RepositoryMethod.Shape.ONE, RepositoryMethod.Shape.MANY).contains(method.shape())
                        && method.element().equals(table.type());
        Assert.isTrue(counts || gives, "A delete returns void, long, int, or the records that it deleted");
        Assert.isTrue(gives || method.includes().isEmpty(), "@Includes needs a method that returns records");
        Assert.isTrue(!table.schema().isView(), "A @view is read-only");
        RecordFinder reader = new RecordFinder(method, table, choice, projections, table.type());
        RecordStore store = table.store().untyped();
        return call -> records.<@Nullable Object>transaction(() -> {
            List<SchemaRecord> deleted = new ArrayList<>();
            for (SchemaRecord row :
                    gives && method.shape() == RepositoryMethod.Shape.ONE ? reader.single(call) : reader.rows(call)) {
                if (store.delete(row) > 0) {
                    deleted.add(row);
                }
            }
            if (gives) {
                return reader.shown(call, deleted);
            }
            return method.returnsCount() ? JavaValues.shown(deleted.size(), method.element()) : null;
        });
    }
}
