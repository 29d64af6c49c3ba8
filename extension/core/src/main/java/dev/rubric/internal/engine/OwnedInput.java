package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.ValueBudget;
import dev.rubric.internal.value.ValueFreezer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the children of a record's owned relations from its input, to any depth. */
record OwnedInput(RecordIntake intake, int depth) {

    /** The record with the children that the input has. */
    ArrayRecord addTo(ArrayRecord parent, Map<?, ?> input) {
        List<Children> found = new ArrayList<>();
        for (Relation relation : parent.schema().ownedRelations()) {
            if (input instanceof ArrayRecord source) {
                // Asking a record for a relation could load it.
                source.children().stream()
                        .filter(given -> given.name().equals(relation.name()))
                        .forEach(given -> found.add(copied(parent, relation, given)));
            } else if (RecordMaker.has(input, relation.name())) {
                found.add(take(parent, relation, RecordMaker.lookUp(input, relation.name()), seen(parent, relation)));
            }
        }
        return found.isEmpty() ? parent : parent.with(parent.slots().with(found), parent.verdict());
    }

    private Children copied(ArrayRecord parent, Relation relation, Children given) {
        List<ArrayRecord> seen = given.seen() == null ? seen(parent, relation) : given.seen();
        return given.refusal() == null
                ? take(parent, relation, given.shown(), seen)
                : new Children(relation, List.of(), given.refusal(), seen);
    }

    /** What was loaded when the children were first set counts, since a later load may hold another transaction's. */
    private static @Nullable List<ArrayRecord> seen(ArrayRecord parent, Relation relation) {
        for (Children earlier : parent.children()) {
            if (earlier.name().equals(relation.name())) {
                return earlier.seen();
            }
        }
        Origin origin = parent.origin();
        return !parent.isStored() || parent.isOutdated() || origin == null
                ? null
                : requireNonNullElse(origin.loaded(parent, relation), List.of());
    }

    private Children take(
            ArrayRecord parent, Relation relation, @Nullable Object given, @Nullable List<ArrayRecord> seen) {
        CompiledSchemas schemas = parent.schema().schemas();
        Collection<?> items = relation.kind() == Relation.Kind.HAS_MANY
                ? ValueFreezer.items(given)
                : given == null ? List.of() : List.of(given);
        BrokenRule refusal = given instanceof UncastValue uncast
                ? uncast.brokenRule()
                : items == null ? BrokenRule.type("list") : null;
        Limits limits = schemas.settings().limits();
        if (refusal == null && depth >= limits.depth() && !requireNonNull(items).isEmpty()) {
            refusal = ValueBudget.tooDeep(limits);
        }
        if (items == null || refusal != null) {
            return new Children(relation, List.of(), refusal, seen);
        }
        CompiledSchema holder = schemas.get(relation.holder());
        List<CompiledField> inherited =
                relation.fields().stream().map(holder::field).toList();
        List<ArrayRecord> records = new ArrayList<>(items.size());
        for (Object item : items) {
            Object source = ArrayRecord.unwrap(item);
            EntityModel.Through through = relation.through();
            ArrayRecord child = through == null ? child(holder, source) : link(holder, through, source);
            records.add(child.isStored() ? child : child.inheriting(inherited));
        }
        return new Children(relation, List.copyOf(records), null, seen);
    }

    private ArrayRecord child(CompiledSchema schema, @Nullable Object source) {
        boolean isRequest = intake.mode() == RecordIntake.Mode.REQUEST;
        if (source instanceof ArrayRecord record && !isRequest) {
            boolean related =
                    record.schema().source().orElse(record.schema()).name().equals(schema.name());
            return related ? schema.adopt(record) : schema.take(null, intake);
        }
        if (!(source instanceof Map<?, ?> map)) {
            return schema.take(source, intake);
        }
        ArrayRecord child = schema.maker().fromMap(map, intake);
        for (String name : isRequest ? schema.model().requireEntity().key() : List.<String>of()) {
            // A client names the child that it patches. A key that is not this parent's is refused by the write.
            CompiledField field = schema.field(name);
            Object key = field.model().readOnly() ? field.take(RecordMaker.lookUp(map, name), intake) : null;
            child = key == null ? child : child.withValue(field.index(), key);
        }
        return schema.ownedRelations().isEmpty() ? child : new OwnedInput(intake, depth + 1).addTo(child, map);
    }

    /** From a key, the list of a composite key's parts, or anything that has the key's fields. */
    private ArrayRecord link(CompiledSchema schema, EntityModel.Through through, @Nullable Object source) {
        int size = through.fields().size();
        if (!(source instanceof Map) && size > 1 && !(source instanceof List<?> parts && parts.size() == size)) {
            return schema.take(null, intake);
        }
        ArrayRecord link = schema.record(Map.of());
        for (int i = 0; i < size; i++) {
            CompiledField field = schema.field(through.fields().get(i));
            Object part = source instanceof Map<?, ?> target
                    ? RecordMaker.lookUp(target, through.referred().get(i))
                    : size > 1 ? ((List<?>) requireNonNull(source)).get(i) : source;
            Object value = field.take(part, intake);
            link = link.withValue(field.index(), value == null ? new UncastValue(null, BrokenRule.REQUIRED) : value);
        }
        return source instanceof ArrayRecord target ? inTenantOf(target, link) : link;
    }

    /** Tenants may have the same keys, so a link to another tenant's record must not pass for one to the writer's own. */
    private static ArrayRecord inTenantOf(ArrayRecord target, ArrayRecord link) {
        int from = tenantField(target.schema());
        int to = tenantField(link.schema());
        Object tenant = from < 0 || to < 0 || !target.isStored() ? null : target.storedValue(from);
        return tenant == null ? link : link.withValue(to, tenant);
    }

    private static int tenantField(CompiledSchema schema) {
        return schema.compiledFields().stream()
                .filter(field -> field.model().role() == FieldModel.Role.TENANT)
                .mapToInt(CompiledField::index)
                .findFirst()
                .orElse(-1);
    }
}
