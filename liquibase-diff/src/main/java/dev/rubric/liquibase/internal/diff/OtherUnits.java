package dev.rubric.liquibase.internal.diff;

import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.EntityModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What a plan knows of the schemas whose tables are in other databases. */
public final class OtherUnits {
    private OtherUnits() {}

    public static Set<String> schemaNames(Schemas schemas) {
        CompiledSchemas all = CompiledSchemas.of(schemas);
        return all.entities().stream()
                .filter(entity -> !all.isInUnit(entity))
                .map(CompiledSchema::name)
                .collect(Collectors.toSet());
    }

    /** On each reference that leaves this unit or enters it. */
    public static List<String> notes(Schemas schemas) {
        CompiledSchemas all = CompiledSchemas.of(schemas);
        List<String> notes = new ArrayList<>();
        for (CompiledSchema holder : all.entities()) {
            for (EntityModel.Reference reference :
                    holder.model().requireEntity().references()) {
                CompiledSchema target = all.get(reference.target());
                if (all.isInUnit(holder) != all.isInUnit(target)) {
                    CompiledSchema far = all.isInUnit(holder) ? target : holder;
                    notes.add(holder.name() + "." + String.join(", ", reference.fields()) + " refers to "
                            + target.name()
                            + " with no foreign key, since " + far.name() + " is in "
                            + EntityModel.unitPhrase(far.model().requireEntity().unit()) + ", on another database");
                }
            }
        }
        return notes;
    }
}
