package dev.rubric.liquibase.internal.catalog;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a unique key or an index says, as SQL. */
public record IndexForm(
        String name,
        boolean unique,
        String method,
        List<String> elements,
        boolean nullsEqual,
        @Nullable String predicate,
        LiveTable.Timing timing) {

    public static IndexForm of(TableSpec.Key key) {
        return new IndexForm(
                key.name(),
                true,
                IndexShape.BTREE,
                key.elements(),
                key.nullsEqual(),
                key.where(),
                LiveTable.Timing.of(key.deferral()));
    }

    public static IndexForm of(TableSpec.Index index) {
        String sql = index.sql();
        return new IndexForm(
                index.name(),
                false,
                requireNonNullElse(index.using(), IndexShape.BTREE).toLowerCase(Locale.ROOT),
                sql == null
                        ? index.columns().stream().map(TableSpec.Column::sql).toList()
                        : SqlWords.split(sql),
                false,
                index.where(),
                LiveTable.Timing.NOT_DEFERRABLE);
    }

    public static IndexForm of(LiveTable.Index held) {
        IndexShape shape = held.shape();
        return new IndexForm(
                held.name(),
                held.unique(),
                shape.method(),
                shape.elements(),
                shape.nullsEqual(),
                shape.predicate(),
                held.timing());
    }

    /** The unique keys, and then the indexes. */
    public static List<IndexForm> allOf(TableSpec table) {
        return Stream.concat(
                        table.uniqueKeys().stream().map(IndexForm::of),
                        table.indexes().stream().map(IndexForm::of))
                .toList();
    }

    /** The elements, with no order, collation or operator class. */
    public List<String> expressions() {
        return elements.stream()
                .map(element -> IndexElement.parse(element).expression())
                .toList();
    }

    /** Those of the columns that its elements name. */
    public List<String> keyed(Collection<String> columns) {
        return SqlWords.columnsIn(String.join(", ", expressions()), columns);
    }

    /** Those that its elements or its predicate name. */
    public List<String> reads(Collection<String> columns) {
        return SqlWords.columnsIn(String.join(", ", expressions()) + ", " + requireNonNullElse(predicate, ""), columns);
    }

    /** Those on whose type it rests: all but the whole columns of a B-tree, which PostgreSQL can retype itself. */
    public List<String> interprets(Collection<String> columns) {
        Stream<String> special = elements.stream()
                .filter(element -> !method.equals(IndexShape.BTREE) || !SqlWords.isName(element))
                .map(element -> IndexElement.parse(element).expression());
        return SqlWords.columnsIn(
                Stream.concat(special, Stream.ofNullable(predicate)).collect(Collectors.joining(", ")), columns);
    }

    /** Whether it can be a {@code UNIQUE} constraint, and not only an index. */
    public boolean fitsConstraint() {
        return unique && predicate == null && elements.stream().allMatch(SqlWords::isName);
    }

    /** For people: a column by its bare name, and anything else as it is written. */
    public List<String> labels() {
        return elements.stream()
                .map(element -> SqlWords.isName(element) ? SqlWords.name(element) : element)
                .toList();
    }
}
