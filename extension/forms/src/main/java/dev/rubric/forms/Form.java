package dev.rubric.forms;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.WriteRefusals;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    private final FormData data;
    private final DisplayOptions display;

    private Form(FormData data, DisplayOptions display) {
        this.data = data;
        this.display = display;
    }

    private Form(FormData data) {
        this(data, new DisplayOptions(SchemaAccess.locale(data.schema()), "", Map.of()));
    }

    /** A form for a new record, showing the defaults. */
    public static Form of(Schema schema) {
        return new Form(FormData.blank(schema));
    }

    /** A form that shows a record and its errors, and edits it when submitted. */
    public static Form of(SchemaRecord record) {
        return new Form(FormData.unposted(RecordAccess.requireOwn(record).schema(), record));
    }

    /** A form that shows and edits the record of a typed class. */
    public static Form of(TypedRecord<?> typed) {
        return of(typed.record());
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
        return holding(data.submit(PostedValues.read(parameters)));
    }

    /**
     * This form, and what was posted to it, applied to an existing record. If the form's schema is a shape of the
     * record's, only the shape's fields are shown and can change.
     */
    public Form editing(SchemaRecord existing) {
        return holding(data.editing(existing));
    }

    /** As {@link #editing(SchemaRecord)}, for the record of a typed class. */
    public Form editing(TypedRecord<?> existing) {
        return editing(existing.record());
    }

    /** What is shown; after {@link #submit}, what was posted; after {@link #save}, what was stored. */
    public SchemaRecord record() {
        return data.record();
    }

    /** Whether the record has been validated and has no error, and the form is no {@linkplain #isDraft draft}. */
    public boolean isValid() {
        return record().isValid() && !isDraft();
    }

    /** Whether the post only asked for another row. A draft is not saved, and shows what was typed without judging it. */
    public boolean isDraft() {
        return data.isDraft();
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
            return holding(FormData.unposted(data.schema(), write.apply(record())));
        } catch (RuntimeException failure) {
            List<? extends ValidationError> errors = WriteRefusals.errorsIn(failure, data.schema());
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
        return holding(data.with(field, value));
    }

    /** With an error of the application's own. The path {@code ""} is the whole form. */
    public Form withError(String path, String message) {
        return holding(data.showing(record().withError(path, message)));
    }

    /** With errors from elsewhere, such as those of an {@link InvalidRecordException}. */
    public Form withErrors(Collection<? extends ValidationError> errors) {
        return holding(data.showing(record().withErrors(errors)));
    }

    /** With titles and messages in this language, where a bundle has them. */
    public Form withLocale(Locale locale) {
        return shown(new DisplayOptions(locale, display.idPrefix(), display.options()));
    }

    /** With this before every id, for a page with several forms. Names do not change. */
    public Form withIdPrefix(String prefix) {
        return shown(new DisplayOptions(display.locale(), prefix, display.options()));
    }

    /** With labels by value for a field's choices, such as customers' names by key. It does not change what is valid. */
    public Form withOptions(String path, Map<?, ?> labels) {
        return shown(OptionLabels.add(display, data.schema(), path, labels));
    }

    private Form holding(FormData other) {
        return new Form(other, display);
    }

    private Form shown(DisplayOptions other) {
        return new Form(data, other);
    }

    /** An {@code input} with the type, value, constraints and ARIA attributes of its field. */
    public Html input(String path) {
        return input(path, Map.of());
    }

    /** With attributes that win over the derived ones. A {@code radio} needs a {@code value}. */
    public Html input(String path, Map<String, String> attributes) {
        return controls().input(data.root().at(path), attributes);
    }

    /** A {@code textarea} with the value as its text. */
    public Html textarea(String path) {
        return textarea(path, Map.of());
    }

    /** With attributes that win over the derived ones. */
    public Html textarea(String path, Map<String, String> attributes) {
        return controls().textarea(data.root().at(path), attributes);
    }

    /** A {@code select} of the field's choices, after an empty one whose text is the {@code placeholder}. */
    public Html select(String path) {
        return select(path, Map.of());
    }

    /** With attributes that win over the derived ones, {@code placeholder} among them. */
    public Html select(String path, Map<String, String> attributes) {
        return controls().select(data.root().at(path), attributes);
    }

    /** A {@code label} with the field's title, for its control. */
    public Html label(String path) {
        return controls().label(data.root().at(path));
    }

    /** A {@code label} with the field's title, around its control. */
    public Html label(String path, Html inside) {
        return Html.element(
                "label",
                Map.of(),
                List.of(Html.text(controls().title(data.root().at(path)) + " "), inside));
    }

    /** A {@code span} that announces the field's error, or nothing. The path {@code ""} is the whole record and its version. */
    public Html error(String path) {
        return controls().error(data.root().at(path));
    }

    /** A {@code span} with an entry of the field's metadata, or nothing. */
    public Html meta(String path, String key) {
        return controls().meta(data.root().at(path), key);
    }

    /** One whole field: label, control, help and error. A nested value, a list or a relation is a {@code fieldset}. */
    public Html field(String path) {
        return new FieldLayout(controls()).field(data.root().at(path));
    }

    /** The paths of the rows that a list or an owned {@code hasMany} shows, such as {@code lines[0]}, blank ones too. */
    public List<String> rows(String path) {
        FormPart place = data.root().at(path);
        if (place.widget() != WidgetKind.ROWS) {
            throw new IllegalArgumentException("`" + path + "` is not shown as rows");
        }
        return place.rows().stream().map(FormPart::name).toList();
    }

    /** The button that posts a {@linkplain #isDraft draft}, to get another row of an owned {@code hasMany}. */
    public Html addButton(String path) {
        return new RowControls(controls()).addButton(data.root().at(path));
    }

    /** The box that removes a child, such as {@code lines[2]} or a {@code hasOne}, with its label; nothing for a blank row. */
    public Html removeBox(String path) {
        return new RowControls(controls()).removeBox(data.root().at(path));
    }

    /** These fields, or with no path all that a person may fill in, after the errors that belong to none of them. */
    public Html fields(String... paths) {
        FormPart root = data.root();
        List<FormPart> places = paths.length == 0
                ? FieldLayout.parts(root)
                : Stream.of(paths).map(root::at).toList();
        return new FieldLayout(controls()).form(places, data.shownErrors(), display.locale());
    }

    /**
     * The hidden inputs that end a form made of these parts. They carry the record's version and its children's keys, and
     * name the boxes that the form leaves out, which would otherwise count as unticked.
     */
    public Html state(List<Html> parts) {
        return FormState.of(data.root(), record(), parts);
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

    private ControlRenderer controls() {
        return new ControlRenderer(record(), data.shownErrors(), display);
    }
}
