package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.UncastValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a row's key from the command line. A composite one is several words, a JSON array or a list with commas. */
final class KeyArguments {
    private KeyArguments() {}

    static List<@Nullable Object> parse(TableSpec table, List<String> words) {
        List<String> fields = table.entity().key();
        Settings settings = table.schema().schemas().settings();
        List<?> parts = fields.size() > 1 && words.size() == 1 ? split(words.get(0), settings) : words;
        if (parts.size() != fields.size()) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    "the key of " + table.schema().name() + " is " + String.join(", ", fields) + "; give "
                            + (fields.size() == 1 ? "one value" : "a value for each, in that order"));
        }
        List<@Nullable Object> key = new ArrayList<>();
        for (int i = 0; i < fields.size(); i++) {
            key.add(cast(table.schema().field(fields.get(i)), parts.get(i), settings));
        }
        return key;
    }

    private static List<?> split(String word, Settings settings) {
        return Json.read(word, settings.limits()) instanceof List<?> items ? items : List.of(word.split(",", -1));
    }

    private static Object cast(CompiledField field, @Nullable Object part, Settings settings) {
        Object value = field.cast(part);
        if (part != null && value instanceof UncastValue) {
            // A strict field takes no text, which is all that a command line has.
            value = settings.looseCast(field.model().value()).apply(part);
        }
        if (value == null || value instanceof UncastValue) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    Json.write(part) + " does not fit the key field " + field.name() + ", whose type is "
                            + field.model().value().typeName());
        }
        return value;
    }
}
