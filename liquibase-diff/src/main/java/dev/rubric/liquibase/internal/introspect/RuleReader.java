package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.syntax.Literals;
import dev.rubric.liquibase.internal.catalog.IndexShape;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Declares a table's checks, unique keys and indexes. */
final class RuleReader {
    private static final Pattern LOWERED = Pattern.compile("lower\\((\"(?:[^\"]|\"\")+\"|[^\"():]+)(?:::text)?\\)");

    private final SchemaDraft draft;
    private final GuessTrials guesses;

    RuleReader(SchemaDraft draft, GuessTrials guesses) {
        this.draft = draft;
        this.guesses = guesses;
    }

    void read() throws SQLException {
        for (LiveTable.Check check : draft.table.checks()) {
            if (draft.isView() || !draft.declares(check.columns()) || !readCheck(check)) {
                draft.leaveOut(check);
            } else if (check.definition().endsWith(" NO INHERIT")) {
                draft.leaveOutClauses(check);
            }
        }
        // `ignoreCase` changes all of a field's keys, so those that heed case have the first say.
        for (LiveTable.Index index : draft.table.indexes().stream()
                .sorted(Comparator.comparing(index -> !lowered(index).isEmpty()))
                .toList()) {
            boolean isKey = index.equals(draft.keyIndex);
            IndexShape shape = index.shape();
            if (!isKey && !readIndex(index)) {
                draft.leaveOut(index);
            } else if (!shape.included().isEmpty() || !shape.storage().isEmpty() || (isKey && !index.plain())) {
                draft.leaveOutClauses(index);
            }
        }
    }

    private boolean readCheck(LiveTable.Check check) throws SQLException {
        Predicate<TableMatch> says =
                match -> match.spec().checks().stream().map(match::find).anyMatch(Optional.of(check)::equals);
        ExpressionReader expression = new ExpressionReader(check.expression(), draft);
        Optional<String> option = expression.option();
        Optional<String> predicate = expression.predicate();
        String on = check.columns().size() == 1 ? draft.fieldsOf(check.columns()) + ", " : "";
        String message = Literals.quote("breaks the rule " + check.name());
        return (option.isPresent()
                        && guesses.keeps(
                                draft.field(check.columns().get(0)).options(), option.get(), check.columns(), says))
                || (predicate.isPresent()
                        && guesses.keeps(
                                draft.directives,
                                "@check(" + message + ", " + on + predicate.get() + ")",
                                check.columns(),
                                says));
    }

    private boolean readIndex(LiveTable.Index index) throws SQLException {
        String predicate = index.shape().predicate();
        Optional<String> where = Optional.ofNullable(predicate)
                .flatMap(sql -> new ExpressionReader(sql, draft).predicate())
                .map(", where: "::concat);
        if (draft.isView()
                || !index.valid()
                || index.isExclusion()
                || !draft.declares(index.columns())
                || (predicate != null && where.isEmpty())) {
            return false;
        }
        return index.unique() ? readKey(index, where.orElse("")) : readLookup(index, where.orElse(""));
    }

    private boolean readLookup(LiveTable.Index index, String where) throws SQLException {
        IndexShape shape = index.shape();
        String options =
                (shape.method().equals(IndexShape.BTREE) ? "" : ", using: " + Literals.quote(shape.method())) + where;
        boolean plain = shape.elements().stream()
                .map(ExpressionReader::unquoted)
                .toList()
                .equals(index.columns());
        List<String> elements = shape.elements();
        boolean led = elements.size() > 1
                && ExpressionReader.unquoted(elements.get(0)).equals(draft.tenant);
        // The declaration need not name the tenant column that leads it.
        for (int from = led ? 1 : 0; from >= 0; from--) {
            String on = plain
                    ? draft.fieldsOf(index.columns().subList(from, elements.size()))
                    : "sql: " + Literals.quote(String.join(", ", elements.subList(from, elements.size())));
            if (guesses.keeps(
                    draft.directives,
                    "@index(" + on + options + ")",
                    match -> !isRepeated()
                            && match.spec().indexes().stream().map(match::find).anyMatch(Optional.of(index)::equals))) {
                return true;
            }
        }
        return false;
    }

    private boolean isRepeated() {
        return Set.copyOf(draft.directives).size() < draft.directives.size();
    }

    private boolean readKey(LiveTable.Index index, String where) throws SQLException {
        List<String> lowered = lowered(index);
        List<String> columns =
                Stream.concat(lowered.stream(), index.columns().stream()).toList();
        if (columns.size() != index.shape().elements().size() || !draft.declares(columns)) {
            return false;
        }
        String options = (index.shape().nullsEqual() ? ", nulls: equal" : "")
                + where
                + deferral(index.timing())
                + (draft.tenant == null || columns.contains(draft.tenant) ? "" : ", acrossTenants");
        List<String> own = draft.withoutTenant(inOrder(index));
        List<List<String>> marked = lowered.stream()
                .map(column -> draft.field(column).options())
                .filter(field -> !field.contains("ignoreCase"))
                .toList();
        marked.forEach(field -> field.add("ignoreCase"));
        Predicate<TableMatch> says =
                match -> match.spec().uniqueKeys().stream().map(match::find).anyMatch(Optional.of(index)::equals);
        boolean holds = (own.size() == 1 && options.isEmpty())
                ? guesses.keeps(draft.field(own.get(0)).options(), "unique", says)
                : guesses.keeps(draft.directives, "@unique(" + draft.fieldsOf(own) + options + ")", says);
        if (!holds) {
            marked.forEach(field -> field.remove("ignoreCase"));
        }
        return holds;
    }

    static String deferral(LiveTable.Timing timing) {
        return switch (timing) {
            case NOT_DEFERRABLE -> "";
            case DEFERRABLE -> ", deferrable";
            case DEFERRED -> ", deferrable: deferred";
        };
    }

    /** The column of each element. */
    private static List<String> inOrder(LiveTable.Index index) {
        Iterator<String> whole = index.columns().iterator();
        return index.shape().elements().stream()
                .map(element -> loweredIn(element).orElseGet(whole::next))
                .toList();
    }

    private static List<String> lowered(LiveTable.Index index) {
        return index.shape().elements().stream()
                .flatMap(element -> loweredIn(element).stream())
                .toList();
    }

    private static Optional<String> loweredIn(String element) {
        return Optional.of(LOWERED.matcher(element))
                .filter(Matcher::matches)
                .map(call -> ExpressionReader.unquoted(call.group(1)));
    }
}
