package dev.rubric.internal.value;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/** Compiles the patterns of declarations, whose matching takes linear time. */
public final class Patterns {
    private static final int LONGEST = 4000;
    private static final int DEEPEST = 64;

    /** RE2/J writes counted repeats out in full, and has no limit of its own on the result. */
    private static final int LARGEST_EXPANDED = 5000;

    private Patterns() {}

    /**
     * A test of the whole text.
     *
     * @throws IllegalArgumentException with the reason, for a pattern that is bad or too large
     */
    public static Predicate<String> compile(String regex) {
        if (regex.length() > LONGEST || expandedSize(regex) > LARGEST_EXPANDED) {
            throw new IllegalArgumentException("it is too large once its repeats are counted");
        }
        try {
            Pattern pattern = Pattern.compile(regex);
            return pattern::matches;
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(e.getDescription(), e);
        }
    }

    private static long expandedSize(String regex) {
        Deque<Long> enclosing = new ArrayDeque<>();
        long size = 0;
        long last = 1;
        for (int i = 0; i < regex.length() && size <= LARGEST_EXPANDED; i++) {
            char c = regex.charAt(i);
            int close = c == '{' ? regex.indexOf('}', i) : -1;
            if (c == '(') {
                enclosing.push(size);
                size = 0;
                if (enclosing.size() > DEEPEST) {
                    return Long.MAX_VALUE;
                }
            } else if (c == ')' && !enclosing.isEmpty()) {
                last = Math.max(1, size);
                size = enclosing.pop() + last;
            } else if (close > 0 && regex.substring(i + 1, close).matches("\\d{1,4}(,\\d{0,4})?")) {
                String[] counts = regex.substring(i + 1, close).split(",", -1);
                long most = Long.parseLong(counts[counts.length - 1].isEmpty() ? counts[0] : counts[counts.length - 1]);
                size += last * Math.max(0, most - 1);
                last *= Math.max(1, most);
                i = close;
            } else if (c != '?' && c != '*' && c != '+') {
                i = c == '[' ? endOfClass(regex, i) : c == '\\' ? i + 1 : i;
                last = 1;
                size++;
            }
        }
        return size + enclosing.stream().mapToLong(Long::longValue).sum();
    }

    private static int endOfClass(String regex, int open) {
        int i = regex.startsWith("^", open + 1) ? open + 2 : open + 1;
        for (int first = i; i < regex.length() && (i == first || regex.charAt(i) != ']'); i++) {
            if (regex.charAt(i) == '\\') {
                i++;
            } else if (regex.startsWith("[:", i) && regex.indexOf(":]", i) > 0) {
                i = regex.indexOf(":]", i) + 1;
            }
        }
        return i;
    }
}
