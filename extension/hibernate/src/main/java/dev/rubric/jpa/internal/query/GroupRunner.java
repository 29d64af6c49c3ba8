package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.Names;
import dev.rubric.jpa.RecordGroups;
import dev.rubric.jpa.internal.session.SessionSource;
import jakarta.persistence.LockModeType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hibernate.query.SelectionQuery;
import org.jspecify.annotations.Nullable;

/** The rows of a selection in groups. With no keys they are one group, even if there are no rows. */
final class GroupRunner implements RecordGroups {
    private final SessionSource sessions;
    private final RowSelection selection;
    private final List<GroupColumn> keys;
    private final List<Sort> order;
    private final int limit;
    private final int offset;

    private record Sort(GroupColumn column, String direction) {}

    private GroupRunner(
            SessionSource sessions,
            RowSelection selection,
            List<GroupColumn> keys,
            List<Sort> order,
            int limit,
            int offset) {
        this.sessions = sessions;
        this.selection = selection;
        this.keys = keys;
        this.order = order;
        this.limit = limit;
        this.offset = offset;
    }

    static GroupRunner of(SessionSource sessions, RowSelection selection, List<String> paths) {
        if (selection.limit >= 0 || selection.offset > 0 || selection.lock != LockModeType.NONE) {
            throw new IllegalStateException("sum, avg, min, max and groupBy take every row that matches, so the query"
                    + " may have no limit, offset or lock; to take some of the groups, call limit after groupBy");
        }
        List<GroupColumn> keys = paths.stream()
                .map(path -> GroupColumn.of(GroupColumn.Kind.KEY, path, selection.mapping))
                .toList();
        List<Sort> order = new ArrayList<>();
        for (SortTerm term : keys.isEmpty() ? List.<SortTerm>of() : selection.order) {
            GroupColumn key = keyNamed(term.path().name(), keys)
                    .orElseThrow(() -> new IllegalStateException("Groups cannot be sorted by `"
                            + term.path().name() + "`, which they are not grouped by; call orderBy after groupBy"));
            order.add(new Sort(key, SortTerm.direction(term.descending(), term.nullsFirst())));
        }
        return new GroupRunner(sessions, selection, keys, order, -1, 0);
    }

    private static Optional<GroupColumn> keyNamed(String name, List<GroupColumn> keys) {
        return keys.stream()
                .filter(key ->
                        nameOf(key).equals(name) || Names.snakeCase(nameOf(key)).equals(name))
                .findFirst();
    }

    private static String nameOf(GroupColumn key) {
        return requireNonNull(key.path()).name();
    }

    @Override
    public GroupRunner orderBy(String... terms) {
        List<Sort> longer = new ArrayList<>(order);
        Stream.of(terms)
                .flatMap(term -> Stream.of(term.split(",", -1)))
                .map(SortTerm.Words::parse)
                .forEach(words -> longer.add(new Sort(
                        keyNamed(words.subject(), keys)
                                .orElseGet(() -> GroupColumn.figure(words.subject(), selection.mapping)),
                        SortTerm.direction(words.descending(), words.nullsFirst()))));
        return new GroupRunner(sessions, selection, keys, longer, limit, offset);
    }

    @Override
    public GroupRunner limit(int groups) {
        return new GroupRunner(sessions, selection, keys, order, SelectionRunner.notNegative("limit", groups), offset);
    }

    @Override
    public GroupRunner offset(int groups) {
        return new GroupRunner(sessions, selection, keys, order, limit, SelectionRunner.notNegative("offset", groups));
    }

    @Override
    public Map<@Nullable Object, Long> count() {
        Map<@Nullable Object, Long> counts = new LinkedHashMap<>();
        byKey(GroupColumn.COUNT, Long.class).forEach((key, count) -> counts.put(key, requireNonNull(count)));
        return Collections.unmodifiableMap(counts);
    }

    @Override
    public Map<@Nullable Object, @Nullable Number> sum(String path) {
        return byKey(GroupColumn.of(GroupColumn.Kind.SUM, path, selection.mapping), Number.class);
    }

    @Override
    public Map<@Nullable Object, @Nullable Number> avg(String path) {
        return byKey(GroupColumn.of(GroupColumn.Kind.AVG, path, selection.mapping), Number.class);
    }

    @Override
    public Map<@Nullable Object, @Nullable Object> min(String path) {
        return byKey(GroupColumn.of(GroupColumn.Kind.MIN, path, selection.mapping), Object.class);
    }

    @Override
    public Map<@Nullable Object, @Nullable Object> max(String path) {
        return byKey(GroupColumn.of(GroupColumn.Kind.MAX, path, selection.mapping), Object.class);
    }

    @Override
    public List<Map<String, @Nullable Object>> select(String... figures) {
        List<String> names = Stream.concat(keys.stream().map(GroupRunner::nameOf), Stream.of(figures))
                .toList();
        List<GroupColumn> columns = Stream.of(figures)
                .map(figure -> GroupColumn.figure(figure, selection.mapping))
                .toList();
        if (Set.copyOf(names).size() < names.size()) {
            throw new IllegalArgumentException("Two of the columns " + names + " have one name; for a count beside a"
                    + " field of that name, write count(*)");
        }
        List<Map<String, @Nullable Object>> groups = new ArrayList<>();
        for (List<@Nullable Object> row : rows(columns)) {
            Map<String, @Nullable Object> group = new LinkedHashMap<>();
            names.forEach(name -> group.put(name, row.get(group.size())));
            groups.add(Collections.unmodifiableMap(group));
        }
        return Collections.unmodifiableList(groups);
    }

    private <T> Map<@Nullable Object, @Nullable T> byKey(GroupColumn figure, Class<T> type) {
        Map<@Nullable Object, @Nullable T> figures = new LinkedHashMap<>();
        for (List<@Nullable Object> row : rows(List.of(figure))) {
            Object key = keys.size() == 1 ? row.get(0) : Collections.unmodifiableList(row.subList(0, keys.size()));
            if (figures.containsKey(key)) {
                throw new IllegalStateException(
                        "Two groups of " + selection.mapping.schema().name()
                                + " differ in the database and not in Java, so no map can hold both; use select");
            }
            figures.put(key, type.cast(row.get(keys.size())));
        }
        return Collections.unmodifiableMap(figures);
    }

    /** Each group's keys, and then its figures. */
    private List<List<@Nullable Object>> rows(List<GroupColumn> figures) {
        selection.requireTenant(sessions);
        List<GroupColumn> shown = Stream.concat(keys.stream(), figures.stream()).toList();
        return sessions.read(session -> sessions.inScope(session, () -> {
            SelectionStatements statements = new SelectionStatements(sessions.unit(), session, selection);
            List<String> columns = new ArrayList<>();
            shown.forEach(column -> columns.add(column.readable(statements::value)));
            // By position, since a subquery that is written twice is not the same expression to the database.
            Map<GroupColumn, Integer> positions = new HashMap<>();
            Function<GroupColumn, Integer> position = column -> positions.computeIfAbsent(column, wanted -> {
                FieldPath path = wanted.path();
                if (shown.contains(wanted) && (path == null || !path.value().isNested())) {
                    return shown.indexOf(wanted) + 1;
                }
                columns.add(wanted.expression(statements::value));
                return columns.size();
            });
            StringJoiner grouping = new StringJoiner(", ", " group by ", "").setEmptyValue("");
            StringJoiner sorting = new StringJoiner(", ", " order by ", "").setEmptyValue("");
            order.forEach(sort -> sorting.add(position.apply(sort.column) + sort.direction));
            for (GroupColumn key : keys) {
                grouping.add(position.apply(key).toString());
                sorting.add(position.apply(key) + SortTerm.direction(false, false));
            }
            SelectionQuery<Object[]> query = statements.select(columns, grouping.toString() + sorting);
            if (limit >= 0) {
                query.setMaxResults(limit);
            }
            if (offset > 0) {
                query.setFirstResult(offset);
            }
            List<List<@Nullable Object>> rows = new ArrayList<>();
            for (Object[] cells : query.getResultList()) {
                List<@Nullable Object> row = new ArrayList<>();
                shown.forEach(column -> row.add(column.read(cells == null ? null : cells[row.size()])));
                rows.add(row);
            }
            return rows;
        }));
    }
}
