package dev.rubric.internal.engine;

import dev.rubric.internal.engine.SerialForm.Mismatch;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the schemas of a deserialized record. An object stream offers no way to hand them in, so this is Rubric's one
 * piece of static state. It keeps no schemas alive, and nothing but deserialization looks here.
 */
final class LoadedSchemas {
    private static final Map<CompiledSchemas, Entry> LOADED = new WeakHashMap<>();

    private LoadedSchemas() {}

    /**
     * What a stream says of the schemas that a record had.
     *
     * @param instance known only to the JVM that wrote it
     * @param fingerprint equal for schemas with the same declarations, settings and kinds of behaviour
     */
    record Mark(String instance, String fingerprint) {}

    private static final class Entry {
        /** Made when first asked for, since most schemas never are. */
        @Nullable
        Mark mark;

        int uses;

        /** Whether it was named for deserialization and no longer is, as after its application has stopped. */
        boolean retired;
    }

    static synchronized void add(CompiledSchemas schemas) {
        entryOf(schemas);
    }

    private static Entry entryOf(CompiledSchemas schemas) {
        return LOADED.computeIfAbsent(schemas.original(), first -> new Entry());
    }

    static synchronized Mark markOf(CompiledSchemas schemas) {
        Entry entry = entryOf(schemas);
        if (entry.mark == null) {
            UUID fingerprint = UUID.nameUUIDFromBytes(schemas.outline().getBytes(StandardCharsets.UTF_8));
            entry.mark = new Mark(UUID.randomUUID().toString(), fingerprint.toString());
        }
        return entry.mark;
    }

    static AutoCloseable use(CompiledSchemas schemas) {
        count(schemas, 1);
        AtomicBoolean open = new AtomicBoolean(true);
        return () -> {
            if (open.getAndSet(false)) {
                count(schemas, -1);
            }
        };
    }

    private static synchronized void count(CompiledSchemas schemas, int more) {
        Entry entry = entryOf(schemas);
        entry.uses += more;
        entry.retired = entry.uses == 0;
    }

    /** The very schemas that wrote it; else those named for deserialization; else those loaded in the same way. */
    static synchronized CompiledSchemas find(Mark mark, String name) {
        List<CompiledSchemas> all =
                those(List.copyOf(LOADED.keySet()), each -> each.find(name).isPresent());
        List<CompiledSchemas> same = those(all, each -> mark.equals(entryOf(each).mark));
        List<CompiledSchemas> named = those(all, each -> entryOf(each).uses > 0);
        if (!same.isEmpty() && (!entryOf(same.get(0)).retired || named.isEmpty())) {
            return same.get(0);
        }
        List<CompiledSchemas> alike = those(
                named.isEmpty() ? those(all, each -> !entryOf(each).retired) : named,
                each -> markOf(each).fingerprint.equals(mark.fingerprint));
        List<CompiledSchemas> fit = alike.isEmpty() ? named : alike;
        if (all.isEmpty()) {
            throw new Mismatch(
                    name, "no loaded Schemas has a schema of that name; load them first, and keep a reference");
        } else if (fit.isEmpty()) {
            throw new Mismatch(
                    name,
                    "the declarations, settings or behaviour of the loaded Schemas differ from those that it had;"
                            + " call useForDeserialization() on the Schemas that are to read it");
        }
        CompiledSchemas first = fit.get(0);
        if (fit.size() > 1 && (alike.isEmpty() || !fit.stream().allMatch(first::runsSameCode))) {
            throw new Mismatch(
                    name, fit.size() + " loaded Schemas could be its own; call useForDeserialization() on exactly one");
        }
        return first;
    }

    private static List<CompiledSchemas> those(List<CompiledSchemas> all, Predicate<CompiledSchemas> test) {
        return all.stream().filter(test).toList();
    }
}
