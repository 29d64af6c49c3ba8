package dev.rubric.jpa.internal.query;

import dev.rubric.jpa.Filter;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fits a caller's JPQL predicate into a statement, with that statement's alias and parameters. */
record JpqlFragment(HqlBuilder hql, String alias) {
    /** A text literal, which is left alone, or what a fragment has to have rewritten. */
    private static final Pattern FRAGMENT_TOKEN =
            Pattern.compile("'[^']*+'|\"[^\"]*+\"|`[^`]*+`|\\?\\d{0,6}|(?<![\\w.:$])" + HqlBuilder.ROOT + "(?![\\w$])");

    String of(Filter filter) {
        int[] unnumbered = {0};
        Function<MatchResult, String> rewrite = match -> {
            String token = match.group();
            if (!token.startsWith("?")) {
                return token.equals(HqlBuilder.ROOT) ? alias : Matcher.quoteReplacement(token);
            }
            int number = token.length() == 1 ? ++unnumbered[0] : Integer.parseInt(token.substring(1));
            if (number < 1 || number > filter.arguments().size()) {
                throw new IllegalArgumentException("`" + filter.subject() + "` needs a parameter " + number
                        + ", and was given " + filter.arguments().size());
            }
            return hql.parameter(filter.arguments().get(number - 1));
        };
        return FRAGMENT_TOKEN.matcher(filter.subject()).replaceAll(rewrite);
    }
}
