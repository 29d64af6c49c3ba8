package dev.rubric.internal.bridge;

import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.message.MessageBundles;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.value.BrokenRule;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Lets a framework give the schemas its messages, and word its own errors as they do. */
public final class MessageAccess {
    private MessageAccess() {}

    /** The source gives the text of a key in a locale, or null. */
    public static void consult(Schemas schemas, BiFunction<String, Locale, @Nullable String> source) {
        messages(schemas).consult(source);
    }

    /** An error that no schema made, such as a bean's, in the words of these schemas' bundles. */
    public static ValidationError worded(ValidationError error, Schemas schemas) {
        return FieldError.of(error, messages(schemas)).wordedBy(messages(schemas));
    }

    /** An error with the usual message of its code, on something that is no schema's field. */
    public static ValidationError error(Schemas schemas, String name, String code) {
        return new FieldError.Subject(List.of(), Names.titleCase(name), false, messages(schemas))
                .fieldError(BrokenRule.of(code), null)
                .under(name);
    }

    private static MessageBundles messages(Schemas schemas) {
        return CompiledSchemas.of(schemas).messages();
    }
}
