package dev.rubric.liquibase.internal.catalog;

import dev.rubric.internal.model.SqlType;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Input;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Finds the live index that says what a declared one does. Expressions are compared as PostgreSQL reads them. */
final class IndexMatch {
    private final LiveTable live;
    private final ExpressionComparer expressions;
    private final List<String> liveColumns;
    private final Map<String, String> declaredNames = new HashMap<>();
    private final List<Input> declaredInputs = new ArrayList<>();
    private final List<Input> storedInputs = new ArrayList<>();

    /** The map gives the live name of each declared column that exists. */
    IndexMatch(LiveTable live, Map<String, String> liveNames, ExpressionComparer expressions) {
        this.live = live;
        this.expressions = expressions;
        this.liveColumns = live.columnNames();
        liveNames.forEach((name, liveName) -> declaredNames.put(liveName, name));
        for (LiveTable.Column column : live.columns()) {
            SqlType type = column.type();
            if (type != null) {
                declaredInputs.add(new Input(declaredName(column.name()), type));
                storedInputs.add(new Input(column.name(), type));
            }
        }
    }

    /** An index's {@code sql} may name a column that no field declares. */
    private String declaredName(String liveName) {
        return declaredNames.getOrDefault(liveName, liveName);
    }

    /** Two expressions that must be asked about are handed to the test. */
    private boolean same(String declared, String stored, BiPredicate<Expression, Expression> test) {
        String one = SqlWords.unbracketed(declared);
        String other = SqlWords.unbracketed(stored);
        if (SqlWords.isName(one) && SqlWords.isName(other) && liveColumns.contains(SqlWords.name(other))) {
            return SqlWords.name(one).equals(declaredName(SqlWords.name(other)));
        }
        return one.equals(SqlWords.renamed(other, liveColumns, this::declaredName))
                || test.test(
                        new Expression("(" + one + ")", declaredInputs),
                        new Expression("(" + other + ")", storedInputs));
    }

    List<Expression> toFold(IndexForm form) {
        List<Expression> all = new ArrayList<>();
        for (LiveTable.Index held : live.indexes()) {
            if (form.unique() && held.unique()) {
                sameRows(form, held, noting(all));
                form.elements().forEach(element -> places(element, held, noting(all)));
            } else {
                says(form, held, noting(all));
            }
        }
        return all;
    }

    private static BiPredicate<Expression, Expression> noting(List<Expression> all) {
        return (one, other) -> all.addAll(List.of(one, other));
    }

    /** A key is the same in any order of its columns. One that is deferred can also be deferred at will. */
    boolean says(IndexForm form, LiveTable.Index held) {
        return says(form, held, expressions::same);
    }

    private boolean says(IndexForm form, LiveTable.Index held, BiPredicate<Expression, Expression> test) {
        IndexShape shape = held.shape();
        List<String> elements = form.elements();
        return held.valid()
                && !held.primary()
                && !held.isExclusion()
                && held.unique() == form.unique()
                && held.timing().satisfies(form.timing())
                && shape.method().equals(form.method())
                && shape.nullsEqual() == form.nullsEqual()
                && shape.included().isEmpty()
                && shape.elements().size() == elements.size()
                && (form.unique()
                        ? elements.stream()
                                .allMatch(
                                        element -> !places(element, held, test).isEmpty())
                        : IntStream.range(0, elements.size()).allMatch(i -> isAt(elements.get(i), held, i, test)))
                && sameRows(form, held, test);
    }

    /** Whether no two rows that the live index lets stand could clash under the declared key. */
    boolean implies(LiveTable.Index held, IndexForm key) {
        if (!held.unique() || !held.valid()) {
            return false;
        }
        Set<Integer> covered = new HashSet<>();
        key.elements().forEach(element -> covered.addAll(places(element, held, expressions::same)));
        return covered.size() == held.shape().elements().size()
                && (!key.nullsEqual()
                        || held.shape().nullsEqual()
                        || IndexForm.of(held).keyed(liveColumns).stream()
                                .noneMatch(name -> live.column(name).nullable()))
                && (held.shape().predicate() == null || sameRows(key, held, expressions::same));
    }

    private List<Integer> places(String element, LiveTable.Index held, BiPredicate<Expression, Expression> test) {
        return IntStream.range(0, held.shape().elements().size())
                .filter(place -> isAt(element, held, place, test))
                .boxed()
                .toList();
    }

    private boolean isAt(String element, LiveTable.Index held, int place, BiPredicate<Expression, Expression> test) {
        IndexElement declared = IndexElement.parse(element);
        return declared.hasOptionsOf(held.shape(), place)
                && same(
                        declared.expression(),
                        IndexElement.parse(held.shape().elements().get(place)).expression(),
                        test);
    }

    private boolean sameRows(IndexForm form, LiveTable.Index held, BiPredicate<Expression, Expression> test) {
        String declared = form.predicate();
        String stored = held.shape().predicate();
        return (declared == null || stored == null) ? declared == null && stored == null : same(declared, stored, test);
    }
}
