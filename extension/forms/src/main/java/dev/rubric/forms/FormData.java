package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a form holds, apart from how it is shown.
 *
 * @param edited the record that a post changes; none for a new one
 * @param record what is shown
 * @param refusals the errors of a post that validating its record would not find again
 */
record FormData(
        Schema schema,
        @Nullable SchemaRecord edited,
        SchemaRecord record,
        PostedValues posted,
        List<ValidationError> refusals) {
    static FormData blank(Schema schema) {
        // A union's blank record already fails for lack of a tag, which nobody has had the chance to give.
        Schema shown = schema.descriptor().variants().values().stream()
                .findFirst()
                .map(SchemaDescriptor::schema)
                .orElse(schema);
        return new FormData(schema, null, shown.record(Map.of()), new PostedValues(), List.of());
    }

    /** Shows a record, and edits it when submitted. */
    static FormData unposted(Schema schema, SchemaRecord record) {
        SchemaRecord own = RecordAccess.requireOwn(record);
        return new FormData(schema, own, own, new PostedValues(), List.of());
    }

    FormData submit(PostedValues post) {
        return bind(edited, post, List.of());
    }

    FormData editing(SchemaRecord existing) {
        SchemaRecord own = RecordAccess.requireOwn(existing);
        List<ValidationError> ofLimits = refusals.stream()
                .filter(error -> !posted.field(fieldOf(error)).isGiven())
                .toList();
        return posted.isGiven() ? bind(own, posted, ofLimits) : new FormData(schema, own, own, posted, refusals);
    }

    FormData with(String field, @Nullable Object value) {
        SchemaDescriptor declared = record.schema().descriptor();
        String name = declared.findRelation(field)
                .filter(RelationDescriptor::isOwned)
                .map(RelationDescriptor::name)
                .orElseGet(() -> declared.field(field).name());
        Map<String, @Nullable Object> change = Collections.singletonMap(name, value);
        if (!posted.isGiven()) {
            SchemaRecord prefilled = RecordAccess.merge(record, change);
            return new FormData(schema, prefilled, prefilled, posted, refusals);
        }
        List<ValidationError> standing =
                refusals.stream().filter(error -> !fieldOf(error).equals(name)).toList();
        // A shape's own rules are not the record's, so their errors must outlast its validation.
        List<ValidationError> ofShape = SchemaAccess.declareTheSame(record.schema(), schema)
                ? standing
                : record.errorList().stream()
                        .filter(error -> !error.field().equals(name))
                        .toList();
        SchemaRecord changed = validated(RecordAccess.merge(record, change)).withErrors(ofShape);
        return new FormData(schema, edited, changed, posted.without(name), standing);
    }

    FormData showing(SchemaRecord other) {
        return new FormData(schema, edited, other, posted, refusals);
    }

    boolean isDraft() {
        return posted.isAdding() && !ChildRows.owned(schema.descriptor()).isEmpty();
    }

    List<ValidationError> shownErrors() {
        return isDraft() ? refusals : record.errorList();
    }

    FormPart root() {
        return FormPart.root(schema, edited, record, posted);
    }

    private FormData bind(@Nullable SchemaRecord before, PostedValues post, List<ValidationError> standing) {
        ChildBinder binder = new ChildBinder(schema, standing);
        PostedValues allowed = binder.limited(post).without(before == null ? List.of() : PostBinder.fixedKey(before));
        if (before == null || SchemaAccess.declareTheSame(before.schema(), schema)) {
            SchemaRecord bound = validated(binder.bind(before, allowed)).withErrors(binder.refusals());
            return new FormData(schema, before, bound, allowed, binder.refusals());
        }
        SchemaRecord part = validated(binder.bind(RecordAccess.adopt(schema, before), allowed))
                .withErrors(binder.refusals());
        SchemaRecord whole = RecordAccess.merge(before, part);
        Optional<FieldDescriptor> version = before.schema().descriptor().findField(FieldDescriptor.Role.VERSION);
        if (version.isPresent() && post.field(version.get().name()).isFilled()) {
            String name = version.get().name();
            whole = RecordAccess.merge(
                    whole, Collections.singletonMap(name, post.field(name).text()));
        }
        SchemaRecord bound = validated(whole).withErrors(part.errorList());
        return new FormData(schema, before, bound, allowed, binder.refusals());
    }

    private static String fieldOf(ValidationError refusal) {
        return PostedValues.steps(refusal.field()).get(0);
    }

    private static SchemaRecord validated(SchemaRecord record) {
        return RecordAccess.validateNow(record, false);
    }
}
