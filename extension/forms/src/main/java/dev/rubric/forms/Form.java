package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.InvalidRecordException;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.ValidationError;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import dev.rubric.internal.bridge.WriteRefusals;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A record on its way through an HTML form: shown, posted, validated and shown again. It is immutable.
 *
 * <pre>{@code
 * String page = Form.of(customer).render("/customers", "Save").toString();
 *
 * Form form = Form.of(customer).submit(request.getParameterMap()).save(customers::insert);
 * return form.isValid() ? redirect(form.record()) : form.render("/customers", "Save").toString();
 * }</pre>
 *
 * Wherever a method takes a path, it is a field's name or one such as {@code lines[2].price}. An unknown path is an
 * {@link IllegalArgumentException}.
 */
public final class Form {
    private final Schema schema;
    private final @Nullable SchemaRecord edited;
    private final SchemaRecord record;
    private final PostedValues posted;
    private final List<ValidationError> refusals;
    private final DisplayOptions presentation;

    private Form(
            Schema schema,
            @Nullable SchemaRecord edited,
            SchemaRecord record,
            PostedValues posted,
            List<ValidationError> refusals,
            DisplayOptions presentation) {
        this.schema = schema;
        this.edited = edited;
        this.record = record;
        this.posted = posted;
        this.refusals = refusals;
        this.presentation = presentation;
    }

    /** A form for a new record, showing the defaults. */
    public static Form of(Schema schema) {

        // A union's blank record already fails for lack of a tag, which nobody has had the chance to give.
        Schema shown = schema.descriptor().variants().values().stream()
                .findFirst()
                .map(SchemaDescriptor::schema)
                .orElse(schema);
        return new Form(schema, null, shown.record(Map.of()), new PostedValues(), List.of(), plain(schema));
    }

    /** A form that shows a record and its errors, and edits it when submitted. */
    public static Form of(SchemaRecord record) {
        SchemaRecord own = RecordAccess.requireOwn(record);
        return new Form(own.schema(), own, own, new PostedValues(), List.of(), plain(own.schema()));
    }

    /** A form that shows and edits the record of a typed class. */
    public static Form of(TypedRecord<?> typed) {
        return of(typed.record());
    }

    private static DisplayOptions plain(Schema schema) {
        return new DisplayOptions(SchemaAccess.locale(schema), "", Map.of());
    }

    /**
     * This form as it was posted, with its record validated. Bad input never throws.
     *
     * <p>A blank is null and an unticked box is false. A field that the post lacks, a blank password and a control that
     * came back untouched leave an edited record as it is. {@code readOnly} fields, generated keys, timestamps and the
     * key of a stored record are ignored. A child of an owned relation is removed only if the post says so.
     *
     * @param parameters by name, each a text or an array or collection of texts, as in a servlet's parameter map
     */
    public Form submit(Map<String, ?> parameters) {
        return bind(edited, PostedValues.read(parameters), List.of());
    }

    /**
     * This form, and what was posted to it, applied to an existing record. If the form's schema is a shape of the
     * record's, only the shape's fields are shown and can change.
     */
    public Form editing(SchemaRecord existing) {
        SchemaRecord own = RecordAccess.requireOwn(existing);
        List<ValidationError> ofLimits = refusals.stream()
                .filter(error -> !posted.field(fieldOf(error)).isGiven())
                .toList();
        return posted.isGiven()
                ? bind(own, posted, ofLimits)
                : new Form(schema, own, own, posted, refusals, presentation);
    }

    /** As {@link #editing(SchemaRecord)}, for the record of a typed class. */
    public Form editing(TypedRecord<?> existing) {
        return editing(existing.record());
    }

    private Form bind(@Nullable SchemaRecord before, PostedValues post, List<ValidationError> standing) {
        ChildBinder binder = new ChildBinder(schema, standing);
        PostedValues allowed = binder.limited(post).without(before == null ? List.of() : PostBinder.fixedKey(before));
        if (before == null || SchemaAccess.declareTheSame(before.schema(), schema)) {
            SchemaRecord bound = validated(binder.bind(before, allowed)).withErrors(binder.refusals());
            return new Form(schema, before, bound, allowed, binder.refusals(), presentation);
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
        return new Form(schema, before, bound, allowed, binder.refusals(), presentation);
    }

    private static String fieldOf(ValidationError refusal) {
        return PostedValues.steps(refusal.field()).get(0);
    }

    private static SchemaRecord validated(SchemaRecord record) {
        return RecordAccess.validateNow(record, false);
    }

    /** What is shown; after {@link #submit}, what was posted; after {@link #save}, what was stored. */
    public SchemaRecord record() {
        return record;
    }

    /** Whether the record has been validated and has no error, and the form is no {@linkplain #isDraft draft}. */
    public boolean isValid() {
        return record.isValid() && !isDraft();
    }

    /** Whether the post only asked for another row. A draft is not saved, and shows what was typed without judging it. */
    public boolean isDraft() {
        return posted.isAdding() && !ChildRows.owned(schema.descriptor()).isEmpty();
    }

    /**
     * Writes the record if it is valid. The result holds the record that the write returned; or, if the write threw an
     * {@link InvalidRecordException}, its errors. A version conflict is the error {@code STALE} on {@code version}, and
     * the form keeps its old version, so that saving it again overwrites nothing. Call it outside the transaction,
     * which can only roll back once the database has rejected a write.
     */
    public Form save(Function<? super SchemaRecord, ? extends SchemaRecord> write) {
        if (!isValid()) {
            return this;
        }
        try {
            SchemaRecord saved = RecordAccess.requireOwn(write.apply(record));
            return new Form(schema, saved, saved, new PostedValues(), List.of(), presentation);
        } catch (RuntimeException failure) {
            List<? extends ValidationError> errors = WriteRefusals.errorsIn(failure, schema);
            if (errors.isEmpty()) {
                throw failure;
            }
            return withErrors(errors);
        }
    }

    /** As {@link #save(Function)}, for a write of a typed class: {@code form.save(Book::of, books::save)}. */
    public <T extends TypedRecord<T>> Form save(Function<SchemaRecord, T> typed, UnaryOperator<T> write) {
        return save(valid -> write.apply(typed.apply(valid)).record());
    }

    /** With a field or an owned relation set by the application, whatever was posted for it, and the record validated again. */
    public Form with(String field, @Nullable Object value) {
        SchemaDescriptor declared = record.schema().descriptor();
        String name = declared.findRelation(field)
                .filter(RelationDescriptor::isOwned)
                .map(RelationDescriptor::name)
                .orElseGet(() -> declared.field(field).name());
        Map<String, @Nullable Object> change = Collections.singletonMap(name, value);
        if (!posted.isGiven()) {
            SchemaRecord prefilled = RecordAccess.merge(record, change);
            return new Form(schema, prefilled, prefilled, posted, refusals, presentation);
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
        return new Form(schema, edited, changed, posted.without(name), standing, presentation);
    }

    /** With an error of the application's own. The path {@code ""} is the whole form. */
    public Form withError(String path, String message) {
        return new Form(schema, edited, record.withError(path, message), posted, refusals, presentation);
    }

    /** With errors from elsewhere, such as those of an {@link InvalidRecordException}. */
    public Form withErrors(Collection<? extends ValidationError> errors) {
        return new Form(schema, edited, record.withErrors(errors), posted, refusals, presentation);
    }

    /** With titles and messages in this language, where a bundle has them. */
    public Form withLocale(Locale locale) {
        return shown(new DisplayOptions(locale, presentation.idPrefix(), presentation.options()));
    }

    /** With this before every id, for a page with several forms. Names do not change. */
    public Form withIdPrefix(String prefix) {
        return shown(new DisplayOptions(presentation.locale(), prefix, presentation.options()));
    }

    /** With labels by value for a field's choices, such as customers' names by key. It does not change what is valid. */
    public Form withOptions(String path, Map<?, ?> labels) {
        List<String> steps = PostedValues.steps(path);
        FormPart place = FormPart.root(schema, null, null, new PostedValues());
        for (String step : steps) {
            place = place.model().type() == ValueType.LIST && !PostedValues.isIndex(step)
                    ? place.at("0").at(step)
                    : place.at(step);
        }
        OwnedPlace owned = place.owned();
        if (owned != null && owned.isLinks()) {
            Map<String, Object> byChoice = new LinkedHashMap<>();
            LinkChoices links = new LinkChoices(place.owner(), owned.relation());
            labels.forEach((key, label) -> byChoice.put(links.text(key), label));
            return shown(presentation.withOptions(place.name(), byChoice));
        }
        FieldDescriptor field = place.field();
        boolean ofList = field.type() == ValueType.LIST;
        Map<Object, Object> byValue = new LinkedHashMap<>();
        boolean converts = place.itemModel().applicationType().isPresent();
        labels.forEach((value, label) -> {
            // A control holds the base value of an application's type.
            Object base = converts ? SchemaAccess.cast(field, ofList ? List.of(value) : value) : value;
            Object one = converts && ofList && base instanceof List<?> items ? items.get(0) : base;
            byValue.put(one == null || UncastValues.isUncast(one) ? value : one, label);
        });
        return shown(presentation.withOptions(place.name(), byValue));
    }

    private Form shown(DisplayOptions other) {
        return new Form(schema, edited, record, posted, refusals, other);
    }

    /** An {@code input} with the type, value, constraints and ARIA attributes of its field. */
    public Html input(String path) {
        return input(path, Map.of());
    }

    /** With attributes that win over the derived ones. A {@code radio} needs a {@code value}. */
    public Html input(String path, Map<String, String> attributes) {
        return controls().input(root().at(path), attributes);
    }

    /** A {@code textarea} with the value as its text. */
    public Html textarea(String path) {
        return textarea(path, Map.of());
    }

    /** With attributes that win over the derived ones. */
    public Html textarea(String path, Map<String, String> attributes) {
        return controls().textarea(root().at(path), attributes);
    }

    /** A {@code select} of the field's choices, after an empty one whose text is the {@code placeholder}. */
    public Html select(String path) {
        return select(path, Map.of());
    }

    /** With attributes that win over the derived ones, {@code placeholder} among them. */
    public Html select(String path, Map<String, String> attributes) {
        return controls().select(root().at(path), attributes);
    }

    /** A {@code label} with the field's title, for its control. */
    public Html label(String path) {
        return controls().label(root().at(path));
    }

    /** A {@code label} with the field's title, around its control. */
    public Html label(String path, Html inside) {
        return Html.element("label", Map.of(), List.of(Html.text(controls().title(root().at(path)) + " "), inside));
    }

    /** A {@code span} that announces the field's error, or nothing. The path {@code ""} is the whole record and its version. */
    public Html error(String path) {
        return controls().error(root().at(path));
    }

    /** A {@code span} with an entry of the field's metadata, or nothing. */
    public Html meta(String path, String key) {
        return controls().meta(root().at(path), key);
    }

    /** One whole field: label, control, help and error. A nested value, a list or a relation is a {@code fieldset}. */
    public Html field(String path) {
        return new FieldLayout(controls()).field(root().at(path));
    }

    /** The paths of the rows that a list or an owned {@code hasMany} shows, such as {@code lines[0]}, blank ones too. */
    public List<String> rows(String path) {
        FormPart place = root().at(path);
        if (place.widget() != Widget.ROWS) {
            throw new IllegalArgumentException("`" + path + "` is not shown as rows");
        }
        return place.rows().stream().map(FormPart::name).toList();
    }

    /** The button that posts a {@linkplain #isDraft draft}, to get another row of an owned {@code hasMany}. */
    public Html addButton(String path) {
        return new RowControls(controls()).addButton(root().at(path));
    }

    /** The box that removes a child, such as {@code lines[2]} or a {@code hasOne}, with its label; nothing for a blank row. */
    public Html removeBox(String path) {
        return new RowControls(controls()).removeBox(root().at(path));
    }

    /** These fields, or with no path all that a person may fill in, after the errors that belong to none of them. */
    public Html fields(String... paths) {
        FormPart root = root();
        List<FormPart> places = paths.length == 0
                ? FieldLayout.parts(root)
                : Stream.of(paths).map(root::at).toList();
        return new FieldLayout(controls()).form(places, shownErrors(), presentation.locale());
    }

    /**
     * The hidden inputs that end a form made of these parts. They carry the record's version and its children's keys, and
     * name the boxes that the form leaves out, which would otherwise count as unticked.
     */
    public Html state(List<Html> parts) {
        return FormState.of(root(), record, parts);
    }

    /** The whole {@code form}, which posts to the action. */
    public Html render(String action, String submitLabel) {
        Html fields = fields();
        Html submit = Html.element("button", submitLabel).with("type", "submit");
        return Html.group(List.of(fields, state(List.of(fields)), submit))
                .as("form")
                .with("method", "post")
                .with("action", action);
    }

    private List<ValidationError> shownErrors() {
        return isDraft() ? refusals : record.errorList();
    }

    private FormPart root() {
        return FormPart.root(schema, edited, record, posted);
    }

    private ControlRenderer controls() {
        return new ControlRenderer(record, shownErrors(), presentation);
    }
}
