package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Nesting;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds schemas that no value can satisfy, because their required nested values never end. */
final class NestingCycles {
    private final ResolverContext context;
    private final Map<String, ResolvedSchema> schemas;
    private final Set<String> endless;

    NestingCycles(ResolverContext context, Map<String, ResolvedSchema> schemas) {
        this.context = context;
        this.schemas = schemas;
        this.endless = new HashSet<>(schemas.keySet());
    }

    void check() {
        int limit = context.settings().limits().depth();
        // Each round clears the schemas that are one level deeper; a union takes a round but adds no level.
        for (int round = 0; round <= 2 * limit; round++) {
            Set<String> ending =
                    endless.stream().filter(name -> next(name).isEmpty()).collect(Collectors.toSet());
            if (!endless.removeAll(ending)) {
                break;
            }
        }
        for (String name : endless) {
            List<String> path = new ArrayList<>(List.of(name));
            Optional<String> next = next(name);
            while (next.isPresent() && !path.contains(next.get()) && path.size() <= limit) {
                path.add(next.get());
                next = next(next.get());
            }
            if (next.isEmpty() || !path.contains(next.get())) {
                context.mistake(
                        placeOf(name),
                        "required values are nested too deeply in `" + name + "`",
                        "make one optional, or raise maxDepth");
            } else if (next.get().equals(name) && name.equals(Collections.min(path))) {
                context.mistake(
                        placeOf(name),
                        "cycle of required nested values: " + String.join(" -> ", path) + " -> " + name,
                        "make one of these fields optional or a list");
            }
        }
    }

    /** An endless schema that this one cannot do without. */
    private Optional<String> next(String name) {
        SchemaModel model = requireNonNull(schemas.get(name)).model();
        SchemaModel.Union union = model.union();
        if (union != null) {
            Collection<String> variants = union.variants().values();
            return endless.containsAll(variants) ? variants.stream().findFirst() : Optional.empty();
        }
        return culprit(model).flatMap(field -> Nesting.nestedIn(field.value()));
    }

    private Optional<FieldModel> culprit(SchemaModel model) {
        return model.fields().stream()
                .filter(field -> field.required()
                        && field.value().type() instanceof Type.Nested nested
                        && endless.contains(nested.schema()))
                .findFirst();
    }

    private Position placeOf(String name) {
        ResolvedSchema schema = requireNonNull(schemas.get(name));
        String field = culprit(schema.model()).map(FieldModel::name).orElse("");
        if (schema.syntax() instanceof Syntax.Struct struct) {
            for (Syntax.Member member : struct.members()) {
                if (member instanceof Syntax.Field written
                        && written.name().text().equals(field)) {
                    return written.name().at();
                }
            }
        }
        return schema.syntax().name().at();
    }
}
