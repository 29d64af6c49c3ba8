package dev.rubric.liquibase.internal.merge;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a migration can change: a table, a column, a nested field, an index, a constraint or an enum type.
 *
 * @param path from the table down; a constraint's ends in its name
 * @param place how a step's description calls it
 * @param type what others that rest on it take it to be
 * @param definition all that the database holds of it
 * @param uses the paths of the parts that it rests on
 */
record StoredPart(
        Kind kind,
        List<String> path,
        String place,
        String type,
        String definition,
        @Nullable String was,
        Set<List<String>> uses) {

    enum Kind {
        TYPE,
        TABLE,
        COLUMN,
        FIELD,
        CONSTRAINT
    }

    static boolean same(@Nullable StoredPart one, @Nullable StoredPart other) {
        return one == null ? other == null : (other != null && one.definition.equals(other.definition));
    }

    String label() {
        return kind == Kind.CONSTRAINT ? place : kind.name().toLowerCase(Locale.ROOT) + " " + place;
    }

    /** Whether a changelog's text has a step for it. */
    boolean isChangedIn(String xml) {
        if (kind == Kind.TYPE) {
            return says(xml, "", place);
        }
        return says(xml, "(create|drop|rename) table (\\S+ to )?", path.get(0))
                || (kind != Kind.TABLE && says(xml, "", kind == Kind.CONSTRAINT ? path.get(1) : place))
                || (kind == Kind.COLUMN && says(xml, "rename column \\S+ to ", path.get(1)));
    }

    boolean isAddedIn(String xml) {
        if (kind == Kind.TYPE) {
            return says(xml, "(?i:create( enum)? type )", place);
        }
        return says(xml, "create table ", path.get(0))
                || (kind == Kind.CONSTRAINT ? isChangedIn(xml) : says(xml, "add (column|field) ", place));
    }

    /** False only if the file cannot have touched it, as when a hand-written one did so before. */
    boolean mayBeChangedIn(String xml) {
        return kind == Kind.FIELD
                || path.stream()
                        .flatMap(name -> Pattern.compile("\\w+").matcher(name).results())
                        .allMatch(word -> xml.contains(word.group()));
    }

    static boolean says(String xml, String lead, String words) {
        return Pattern.compile("(?<!\\w)" + lead + Pattern.quote(words) + "(?!\\w|\\.\\w)")
                .matcher(xml)
                .find();
    }
}
