package dev.rubric.generator;

import dev.rubric.internal.bridge.NameForms;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.SourceVersion;

/** Hands out the Java names of one scope. A name that is a keyword or is taken gets an underscore at its end. */
final class JavaNames {
    private static final Set<String> RESTRICTED = Set.of("yield");

    private final Set<String> taken;

    private JavaNames(Set<String> taken, Collection<String> reserved) {
        this.taken = taken;
        taken.addAll(reserved);
    }

    static JavaNames avoiding(Collection<String> reserved) {
        return new JavaNames(new HashSet<>(), reserved);
    }

    /** For classes, whose files may lie where case does not count. */
    static JavaNames avoidingInAnyCase(Collection<String> reserved) {
        return new JavaNames(new TreeSet<>(String.CASE_INSENSITIVE_ORDER), reserved);
    }

    String claim(String wanted) {
        String name = wanted.isEmpty() || !Character.isJavaIdentifierStart(wanted.charAt(0)) ? "_" + wanted : wanted;
        while (SourceVersion.isKeyword(name) || RESTRICTED.contains(name) || !taken.add(name)) {
            name += "_";
        }
        return name;
    }

    /** {@code first_name} is {@code firstName}. */
    static String camel(String name) {
        String joined = pascal(name);
        return joined.isEmpty() || Character.isUpperCase(name.charAt(0))
                ? joined
                : Character.toLowerCase(joined.charAt(0)) + joined.substring(1);
    }

    /** {@code first_name} is {@code FirstName}. */
    static String pascal(String name) {
        return NameForms.titleCase(name).replaceAll("[ _]", "");
    }

    /** {@code firstName} is {@code FIRST_NAME}, and any other text as near to that as it can be. */
    static String constant(String text) {
        StringBuilder parted = new StringBuilder();
        NameForms.snakeCase(text)
                .chars()
                .forEach(c -> parted.append(Character.isLetterOrDigit(c) ? Character.toUpperCase((char) c) : '_'));
        String words = parted.toString().replaceAll("_+", "_").replaceAll("^_|_$", "");
        return words.isEmpty() ? "VALUE" : NameForms.fit(words);
    }
}
