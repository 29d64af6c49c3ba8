package dev.rubric.notations.internal.english;

import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the phrases under one field have said, in whatever order. */
final class EnglishField {
    final Name name;
    final String label;
    final List<Rule> rules = new ArrayList<>();
    final List<Scope> scopes = new ArrayList<>();

    /** {@code required}, {@code primary} and {@code unique}, as they were stated. */
    final Map<String, Syntax.Literal> flags = new LinkedHashMap<>();

    @Nullable
    Name type;

    @Nullable
    Name references;

    @Nullable
    Relationship relationship;

    Syntax.@Nullable Expression defaultValue;

    record Rule(MustPhrase validation, Position at, Syntax.Expression value) {}

    /** {@code within "Tenant"}, and the field that holds the scope where it is named. */
    record Scope(Name name, @Nullable Name field) {}

    record Relationship(Name target, Name by) {}

    EnglishField(Name name, String label) {
        this.name = name;
        this.label = label;
    }

    /** Whether it says something that only a table can hold. */
    boolean needsTable() {
        return flag("unique").isPresent() || !scopes.isEmpty() || references != null || relationship != null;
    }

    /** Where the flag was said to be true, if it was. */
    Optional<Position> flag(String flag) {
        return Optional.ofNullable(flags.get(flag))
                .filter(stated -> Boolean.TRUE.equals(stated.value()))
                .map(Syntax.Literal::at);
    }
}
