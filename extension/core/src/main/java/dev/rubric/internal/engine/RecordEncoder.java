package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.KnownRelations.Known;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.value.ValueOutput;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes one record or table for {@link RecordDecoder}, whose methods mirror these. It runs no query. */
final class RecordEncoder extends ValueOutput {
    private final IdentityHashMap<CompiledSchema, Integer> schemas = new IdentityHashMap<>();
    private final IdentityHashMap<ArrayRecord, Integer> shared = new IdentityHashMap<>();

    byte[] encode(Object recordOrTable) {
        number(SerialForm.VERSION);
        flag(recordOrTable instanceof ListTable);
        if (recordOrTable instanceof ListTable table) {
            schema(table.schema());
            each(table, row -> record(ArrayRecord.of(row), false));
        } else {
            record((ArrayRecord) recordOrTable, false);
        }
        return toByteArray();
    }

    @Override
    protected void nested(SchemaRecord record) {
        record(ArrayRecord.of(record), true);
    }

    /** Writes the number of what was written before; else zero, and answers false. */
    private boolean repeats(@Nullable Integer earlier) {
        number(earlier == null ? 0 : earlier + 1);
        return earlier != null;
    }

    private void schema(CompiledSchema schema) {
        if (repeats(schemas.get(schema))) {
            return;
        }
        text(schema.name());
        ShapeDerivation derivation = schema.derivation();
        flag(derivation != null);
        if (derivation == null) {
            LoadedSchemas.Mark mark = LoadedSchemas.markOf(schema.schemas());
            text(mark.instance());
            text(mark.fingerprint());
        } else {
            deeper(() -> {
                schema(derivation.from());
                text(derivation.step());
                each(derivation.arguments(), this::text);
                if (flag(derivation.other() != null)) {
                    schema(requireNonNull(derivation.other()));
                }
            });
        }
        each(schema.fields(), this::text);
        schemas.put(schema, schemas.size());
    }

    /** Many rows may have one related record. */
    private void related(ArrayRecord record) {
        if (!repeats(shared.get(record))) {
            record(record, false);
            shared.put(record, shared.size());
        }
    }

    private void record(ArrayRecord record, boolean nested) {
        deeper(() -> {
            schema(record.schema());
            verdict(record.verdict());
            if (flag(record.unreadable())) {
                value(record.verdict().derived());
                return;
            }
            flag(record.isPartial());
            flag(record.isStored());
            flag(record.isOutdated());
            slots(record);
            each(nested ? List.<String>of() : CopyCheck.excusedFields(record), this::text);
            if (!nested) {
                each(record.children(), this::children);
                origin(record);
            }
        });
    }

    private void slots(ArrayRecord record) {
        FieldSlots stored = record.storedSlots();
        for (int i = 0; i < record.slots().values().length; i++) {
            number(record.slots().presence()[i] - FieldSlots.INHERITED);
            value(record.slot(i));
            if (stored != null) {
                flag(stored.presence()[i] != FieldSlots.ABSENT);
                if (flag(!Objects.equals(stored.values()[i], record.slot(i)))) {
                    value(stored.values()[i]);
                }
            }
        }
    }

    private void verdict(RecordVerdict verdict) {
        flag(verdict.validated());
        flag(verdict.fieldsPassed());
        each(verdict.errors(), this::error);
        each(verdict.warnings(), this::error);
        each(verdict.added(), this::error);
        flag(!verdict.derived().isEmpty());
    }

    private void error(FieldError error) {
        text(error.field());
        number(error.row() + 1);
        rule(error.brokenRule());
        each(error.subject().keys(), this::text);
        text(error.subject().title());
        flag(error.subject().hidden());
        value(error.got());
    }

    private void children(Children children) {
        text(children.name());
        each(children.records(), child -> record(child, false));
        if (flag(children.refusal() != null)) {
            rule(requireNonNull(children.refusal()));
        }
        if (flag(children.seen() != null)) {
            each(requireNonNull(children.seen()), this::related);
        }
    }

    private void origin(ArrayRecord record) {
        Origin origin = record.relations();
        Origin.Place place = origin == null ? null : origin.place();
        flag(place != null);
        if (place != null) {
            value(place.database());
            value(place.tenant());
        }
        EntityModel entity = record.schema().model().entity();
        Map<String, Known> known = new LinkedHashMap<>();
        if (origin != null && entity != null) {
            for (Relation relation : entity.relations()) {
                Known found = known(record, origin, relation);
                if (found != null) {
                    known.put(relation.name(), found);
                }
            }
        }
        each(known.entrySet(), entry -> {
            text(entry.getKey());
            each(entry.getValue().records(), this::related);
            flag(entry.getValue().included());
            flag(entry.getValue().read());
        });
    }

    private static @Nullable Known known(ArrayRecord record, Origin origin, Relation relation) {
        Known own = origin instanceof KnownRelations relations ? relations.find(record, relation) : null;
        List<ArrayRecord> loaded = own == null ? origin.loaded(record, relation) : null;
        if (loaded == null) {
            return own;
        }
        try {
            origin.related(record, relation);
        } catch (RuntimeException danglingOrNotSelected) {
            // The copy must not answer "none" where the record throws.
            return null;
        }
        return Known.of(record, relation, loaded, origin.includes(relation), true);
    }
}
