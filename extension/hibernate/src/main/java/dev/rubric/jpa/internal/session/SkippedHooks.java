package dev.rubric.jpa.internal.session;

import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.Hook;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Warns, once for each schema, of a write that goes around a before-hook which may guard what is stored. */
public final class SkippedHooks {
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** The advice ends the sentence that names the write and the hook. */
    public void warn(CompiledSchema schema, String write, List<Hook> skipped, String advice) {
        for (Hook hook : skipped) {
            if (schema.hasHooks(hook) && warned.add(schema.name())) {
                System.getLogger("dev.rubric.jpa")
                        .log(
                                Level.WARNING,
                                write + " of " + schema.name() + " skips its " + hook.methodName() + " hook. "
                                        + advice);
            }
        }
    }
}
