package dev.rubric.files.internal.grid;

import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.files.internal.input.InputFile;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the relation that a header or a JSON key means, in any case and spacing. */
public final class RelationKeys {
    private final SchemaDescriptor schema;
    private final Map<String, RelationDescriptor> mapped = new HashMap<>();

    RelationKeys(SchemaDescriptor schema) {
        this.schema = schema;
    }

    /** False if the name is not that of an owned relation. */
    boolean map(String header, String name) {
        Optional<RelationDescriptor> owned = schema.findRelation(name).filter(RelationDescriptor::isOwned);
        owned.ifPresent(relation -> mapped.put(HeaderIndex.unspaced(header), relation));
        return owned.isPresent();
    }

    /** A key that could also mean a field must spell the relation exactly. */
    public @Nullable RelationDescriptor findOwned(String key, boolean meansField) {
        return find(key)
                .filter(relation -> relation.isOwned()
                        && (!meansField || key.equals(relation.name()) || mapped.containsValue(relation)))
                .orElse(null);
    }

    private Optional<RelationDescriptor> find(String key) {
        return Optional.ofNullable(mapped.get(HeaderIndex.unspaced(key)))
                .or(() -> schema.findRelation(key)
                        .or(() -> schema.relations().stream()
                                .filter(relation -> !RejectColumns.contains(key)
                                        && HeaderIndex.plain(relation.name()).equals(HeaderIndex.plain(key)))
                                .findFirst())
                        .filter(relation -> !mapped.containsValue(relation)));
    }

    /** Why the children under this header or key were not read; nothing if it names no such relation. */
    Optional<String> whyIgnored(String key) {
        return find(key)
                .filter(relation -> relation.kind() != RelationDescriptor.Kind.BELONGS_TO)
                .map(relation -> " is the relation " + InputFile.quote(schema.name() + "." + relation.name())
                        + (relation.isOwned()
                                ? ", and is ignored, since only JSON and JSON Lines hold children"
                                : ", which is not `owned`, so what it holds is ignored; add `owned` to the relation, or import "
                                        + relation.through()
                                                .orElseGet(relation::target)
                                                .name()
                                        + " from a file of its own"));
    }
}
