package dev.rubric.cli.data;

import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.ValueDescriptor;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.files.FileFormat;
import dev.rubric.internal.bridge.IncludedRelation;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.Coercers;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.Values;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tries exported rows as an import without {@code --as-stored} would take them, until it would change or refuse one. */
final class PlainImport {
    private static final Set<FieldModel.Role> AUTHORS =
            EnumSet.of(FieldModel.Role.CREATED_BY, FieldModel.Role.UPDATED_BY);

    private final CompiledSchema schema;
    private final StoredRows rows;
    private final boolean hasCells;
    private final boolean isView;
    private final CompiledField[] fields;

    /** The fields with a coercer of the application's, whose effect cannot be tried here. */
    private final boolean[] opaque;

    private final boolean[] storedAsJson;

    private final Map<RelationDescriptor, PlainImport> children = new LinkedHashMap<>();
    private @Nullable String harm;

    PlainImport(CompiledSchema schema, FileFormat format, StoredRows rows, List<IncludedRelation> included) {
        for (IncludedRelation each : included) {
            if (each.relation().isOwned() && !each.isLinked()) {
                CompiledSchema child =
                        CompiledSchema.of(each.relation().target().schema());
                children.put(each.relation(), new PlainImport(child, format, rows, each.below()));
            }
        }
        this.schema = schema;
        this.rows = rows;
        this.hasCells = format != FileFormat.JSON && format != FileFormat.JSONL;
        this.fields = schema.compiledFields().stream()
                .filter(field -> !schema.descriptor().field(field.name()).isGenerated())
                .toArray(CompiledField[]::new);
        this.isView = schema.descriptor().isView();
        this.opaque = new boolean[schema.compiledFields().size()];
        this.storedAsJson = new boolean[opaque.length];
        for (CompiledField field : fields) {
            storedAsJson[field.index()] = field.model().value().stored().isJson();
            opaque[field.index()] = coercers(schema.descriptor().field(field.name()))
                    .anyMatch(name -> !Coercers.BUILT_IN.containsKey(name));
        }
    }

    /** Those of a value and of all that it holds. */
    static Stream<String> coercers(ValueDescriptor value) {
        return coercers(value, new HashSet<>());
    }

    private static Stream<String> coercers(ValueDescriptor value, Set<String> seen) {
        Stream<ValueDescriptor> members = value.nested().filter(nested -> seen.add(nested.name())).stream()
                .flatMap(nested -> Stream.concat(Stream.of(nested), nested.variants().values().stream()))
                .flatMap(nested -> nested.fields().stream());
        return Stream.concat(
                value.coercers().stream(),
                Stream.concat(value.item().stream(), members).flatMap(inner -> coercers(inner, seen)));
    }

    void attempt(ArrayRecord stored) {
        if (harm == null && !isView) {
            harm = harmToTree(stored, "", stored);
        }
    }

    private @Nullable String harmToTree(ArrayRecord stored, String path, ArrayRecord root) {
        String found = harmTo(stored, path, root);
        return found != null || children.isEmpty() ? found : harmToChildren(stored, path, root);
    }

    private @Nullable String harmToChildren(ArrayRecord stored, String path, ArrayRecord root) {
        String found = null;
        for (Map.Entry<RelationDescriptor, PlainImport> entry : children.entrySet()) {
            String name = entry.getKey().name();
            List<SchemaRecord> records = entry.getKey().kind() == RelationDescriptor.Kind.HAS_MANY
                    ? stored.many(name)
                    : Stream.ofNullable(stored.one(name)).toList();
            for (int i = 0; found == null && i < records.size(); i++) {
                found = entry.getValue().harmToTree(ArrayRecord.of(records.get(i)), path + name + ".", root);
            }
        }
        return found;
    }

    private @Nullable String harmTo(ArrayRecord stored, String path, ArrayRecord root) {
        if (hasCells && fields.length > 1 && repeatsHeader(stored)) {
            return "take the row " + rows.place(root) + " for a second header";
        }
        @Nullable Object[] input = new Object[opaque.length];
        boolean[] given = new boolean[input.length];
        for (CompiledField field : fields) {
            given[field.index()] = stored.isPresent(field.index());
            input[field.index()] = asRead(field, stored.slot(field.index()));
        }
        ArrayRecord imported = schema.recordFromRow(input, given).validateNow(stored.isPartial());
        if (!imported.isValid()) {
            String field = imported.fieldErrors().get(0).field();
            return "refuse " + (field.isEmpty() ? "" : "`" + path + field + "` in ") + "the row " + rows.place(root);
        }
        for (CompiledField field : fields) {
            Object before = stored.slot(field.index());
            Object after = imported.slot(field.index());
            if (!given[field.index()]) {
                continue;
            }
            if (before != null && opaque[field.index()]) {
                return "run the coercer of `" + path + field.name() + "` again";
            } else if (before != after && (before == null || after == null || !Values.same(before, after))) {
                return "change `" + path + field.name() + "` in the row " + rows.place(root)
                        + (field.model().value().coercers().contains("cents")
                                ? "; for that field alone, --assume cents does as well"
                                : "");
            } else if (before != null && AUTHORS.contains(field.model().role())) {
                return "name its own actor in `" + path + field.name() + "` of each row that it adds";
            }
        }
        return null;
    }

    private boolean repeatsHeader(ArrayRecord stored) {
        for (CompiledField field : fields) {
            if (!(stored.slot(field.index()) instanceof String text && text.equalsIgnoreCase(field.name()))) {
                return false;
            }
        }
        return true;
    }

    /** The input that a reader makes of a written value, where that is not the value itself. */
    private @Nullable Object asRead(CompiledField field, @Nullable Object value) {
        if (value == null || !storedAsJson[field.index()]) {
            return value instanceof SpecialValue special ? Values.text(special) : value;
        }
        ValueModel model = field.model().value();
        if ((model.type() == Scalar.JSON || model.type() == Scalar.ANY)
                && model.coercers().isEmpty()) {
            return value;
        }
        return hasCells ? field.fromText(Json.write(value)) : Json.readStored(Json.write(value));
    }

    void warnOfHarm(CommandCall call) {
        if (harm != null) {
            call.warn("import this file with --as-stored; without it, an import would " + harm);
        }
    }
}
