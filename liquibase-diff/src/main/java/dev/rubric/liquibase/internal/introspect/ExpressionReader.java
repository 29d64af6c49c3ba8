package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.UncastValue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses at the schema language's words for an expression, as PostgreSQL prints it. Casts are skipped. */
final class ExpressionReader {

    private static final Pattern TOKEN = Pattern.compile("'(?:[^']++|'')*+'|\"(?:[^\"]++|\"\")*+\""
            + "|::(?:character varying|double precision|bit varying|(?:[\\p{L}\\w$.]|\"(?:[^\"]|\"\")*\")++)"
            + "(?:\\([\\d,]+\\))?(?: with(?:out)? time zone)?(?:\\[])?"
            + "|\\d+(?:\\.\\d+)?|[\\p{L}_][\\p{L}\\p{N}_$]*|[<>=]+|\\S");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final Map<String, String> OPERATORS =
            Map.of("=", "==", "<>", "!=", "<", "<", "<=", "<=", ">", ">", ">=", ">=");
    private static final Map<String, String> BOUNDS =
            Map.of(">=", "min", "<=", "max", ">", "exclusiveMin", "<", "exclusiveMax");
    private static final Set<String> SIZES = Set.of("char_length", "octet_length", "cardinality");

    /** Brackets, and what stands between them. A token is a term with no parts. */
    private record Term(String token, List<Term> parts) {
        boolean is(String word) {
            return token.equals(word);
        }
    }

    private final SchemaDraft draft;
    private final Term whole;

    ExpressionReader(String sql, SchemaDraft draft) {
        this.draft = draft;
        this.whole = group(TOKEN.matcher(sql)
                .results()
                .map(MatchResult::group)
                .filter(token -> !token.startsWith("::") && !token.equals("COLLATE") && !token.equals("\"C\""))
                .iterator());
    }

    private static Term group(Iterator<String> tokens) {
        List<Term> parts = new ArrayList<>();
        while (tokens.hasNext()) {
            String token = tokens.next();
            if (token.equals(")") || token.equals("]")) {
                break;
            } else if (!token.equals(",") && !token.equals("ARRAY")) {
                parts.add(token.equals("(") || token.equals("[") ? group(tokens) : new Term(token, List.of()));
            }
        }
        return parts.size() == 1 ? parts.get(0) : new Term("", parts);
    }

    Optional<String> constant(Scalar type) {
        return literal(whole, type);
    }

    private static Optional<String> literal(Term term, Scalar type) {
        String token = term.token;
        if (!token.startsWith("'")) {
            return Optional.of(token).filter(word -> NUMBER.matcher(word).matches() || word.matches("true|false"));
        }
        String text = token.substring(1, token.length() - 1).replace("''", "'");
        if (type.isJson()) {
            return json(text);
        } else if (type == Scalar.DATETIME) {
            return Optional.of(Literals.quote(text.replaceFirst("[-+]\\d\\d$", "$0:00")));
        }
        return Optional.of(type.isNumber() && NUMBER.matcher(text).matches() ? text : Literals.quote(text));
    }

    /** An array's text is no JSON, and JSON's null is no constant of the language. */
    private static Optional<String> json(String text) {
        return Optional.ofNullable(Json.readStored(text))
                .filter(value -> !(value instanceof UncastValue))
                .map(Literals::of);
    }

    private static String column(Term term) {
        return unquoted(term.token);
    }

    /** The name of a column as PostgreSQL prints it; anything else stays as it is. */
    static String unquoted(String token) {
        return token.length() > 1 && token.startsWith("\"")
                ? token.substring(1, token.length() - 1).replace("\"\"", "\"")
                : token;
    }

    private Optional<String> field(Term term) {
        return Optional.ofNullable(draft.fields.get(column(term))).map(FieldDraft::name);
    }

    private Scalar typeOf(Term field) {
        return draft.field(column(field)).scalar();
    }

    /** As a constraint on one field. */
    Optional<String> option() {
        List<Term> parts = whole.parts;
        if (parts.size() == 4
                && SIZES.contains(parts.get(0).token)
                && field(parts.get(1)).isPresent()) {
            return bound(parts.get(2), parts.get(3), Scalar.INT);
        } else if (parts.size() < 3 || field(parts.get(0)).isEmpty()) {
            return Optional.empty();
        }
        return parts.size() == 3
                ? bound(parts.get(1), parts.get(2), typeOf(parts.get(0)))
                : members(parts, "=", "ANY").map("oneOf: "::concat);
    }

    private static Optional<String> bound(Term operator, Term value, Scalar type) {
        return Optional.ofNullable(BOUNDS.get(operator.token))
                .flatMap(name -> literal(value, type).map((name + ": ")::concat));
    }

    private Optional<String> members(List<Term> parts, String operator, String quantifier) {
        if (parts.size() != 4 || !parts.get(1).is(operator) || !parts.get(2).is(quantifier)) {
            return Optional.empty();
        }
        return joined(parts.get(3).parts.stream().map(item -> literal(item, typeOf(parts.get(0)))), ", ")
                .map(items -> "[" + items + "]");
    }

    private static Optional<String> joined(Stream<Optional<String>> pieces, String separator) {
        List<Optional<String>> all = pieces.toList();
        return all.contains(Optional.<String>empty())
                ? Optional.empty()
                : Optional.of(all.stream().map(Optional::orElseThrow).collect(Collectors.joining(separator)));
    }

    /** As the predicate of a {@code @check}. */
    Optional<String> predicate() {
        return predicate(whole);
    }

    private Optional<String> predicate(Term term) {
        List<Term> parts = term.parts;
        if (parts.isEmpty()) {
            return field(term).map(flag -> flag + " == true");
        } else if (parts.get(0).is("NOT")) {
            return predicate(parts.get(1)).map(operand -> "not (" + operand + ")");
        } else if (isJunction(term)) {
            return joined(
                    IntStream.iterate(0, i -> i < parts.size(), i -> i + 2)
                            .mapToObj(parts::get)
                            .map(operand ->
                                    predicate(operand).map(text -> isJunction(operand) ? "(" + text + ")" : text)),
                    parts.get(1).is("AND") ? " and " : " or ");
        }
        return field(parts.get(0)).flatMap(field -> comparison(field, parts));
    }

    private static boolean isJunction(Term term) {
        return term.parts.size() > 2
                && (term.parts.get(1).is("AND") || term.parts.get(1).is("OR"));
    }

    private Optional<String> comparison(String field, List<Term> parts) {
        String operator = OPERATORS.get(parts.get(1).token);
        if (parts.get(1).is("IS") && parts.get(parts.size() - 1).is("NULL")) {
            return Optional.of(field + (parts.size() == 3 ? " is null" : " is not null"));
        } else if (operator != null && parts.size() == 3) {
            return field(parts.get(2))
                    .or(() -> literal(parts.get(2), typeOf(parts.get(0))))
                    .map(right -> field + " " + operator + " " + right);
        }
        return members(parts, "=", "ANY")
                .map(list -> field + " in " + list)
                .or(() -> members(parts, "<>", "ALL").map(list -> "not (" + field + " in " + list + ")"));
    }
}
