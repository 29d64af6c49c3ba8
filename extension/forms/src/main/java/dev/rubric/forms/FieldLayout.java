package dev.rubric.forms;

import static java.util.Objects.requireNonNull;

import dev.rubric.SchemaDescriptor;
import dev.rubric.ValidationError;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out whole fields: label, help, control and error. One instance serves one rendering. */
final class FieldLayout {
    private final ControlRenderer controls;
    private final Set<ValidationError> shownErrors = new HashSet<>();

    FieldLayout(ControlRenderer controls) {
        this.controls = controls;
    }

    /** The fields, after the errors that none of them shows, so that no refusal goes unseen. */
    Html form(List<FormPart> places, List<ValidationError> errors, Locale locale) {
        Html fields = Html.group(places.stream().map(this::field).toList());
        List<Html> rest = errors.stream()
                .filter(error -> !shownErrors.contains(error))
                .map(error -> Html.element("p", error.message(locale)))
                .toList();
        return Html.group(
                List.of(Html.group(rest).as("div").with("class", "form-errors").with("role", "alert"), fields));
    }

    Html field(FormPart place) {
        return field(place, Set.of());
    }

    private Html field(FormPart place, Set<String> around) {
        if (isEndless(place, around)) {
            return Html.NOTHING;
        }
        WidgetKind widget = widget(place);
        Html help = place.name().endsWith("]") ? Html.NOTHING : controls.meta(place, "help");
        String helpId = controls.id(place) + "-help";
        help = help.with("id", helpId).with("class", "help");
        Map<String, String> described = help.isEmpty() ? Map.of() : Map.of("aria-describedby", helpId);
        if (widget == WidgetKind.INPUT
                && "hidden".equals(place.field().metadata().get(WidgetKind.METADATA))) {
            return controls.input(place, Map.of());
        }
        shownErrors.addAll(controls.errors(place));
        Html label = controls.label(place);
        Html error = controls.error(place);
        return switch (widget) {
            case INPUT, PASSWORD -> block("field", label, controls.input(place, described), help, error);
            case TEXTAREA -> block("field", label, controls.textarea(place, described), help, error);
            case SELECT -> block("field", label, controls.select(place, described), help, error);
            case CHECKBOX -> block("field choice", controls.input(place, described), label, help, error);
            case RADIOS -> fieldset(place, "choices", choices(place, "radio"), help, error);
            case CHECKBOXES -> {
                Html boxes = choices(place, "checkbox");
                yield boxes.isEmpty() && error.isEmpty()
                        ? Html.NOTHING
                        : fieldset(place, "choices", withState(place, boxes), help, error);
            }
            case GROUP, ROWS -> {
                Set<String> inside = inside(place, around);
                if (place.owned() != null) {
                    yield owned(place, inside, help, error);
                }
                Html parts = Html.group(
                        parts(place).stream().map(part -> field(part, inside)).toList());
                yield parts.isEmpty() && error.isEmpty()
                        ? Html.NOTHING
                        : fieldset(place, widget == WidgetKind.GROUP ? "group" : "rows", parts, help, error);
            }
        };
    }

    /** An owned relation with its rows and the button for another, or one child with the box that removes it. */
    private Html owned(FormPart place, Set<String> inside, Html help, Html error) {
        RowControls buttons = new RowControls(controls);
        List<Html> parts = new ArrayList<>();
        if (place.row() != null) {
            parts(place).forEach(part -> parts.add(field(part, inside)));
            parts.add(buttons.removeBox(place));
            return fieldset(place, "group child", withState(place, Html.group(parts)), help, error);
        }
        List<FormPart> rows = place.rows();
        rows.forEach(row -> parts.add(field(row, inside)));
        if (place.posted().field(PostedValues.ADD).isGiven()) {
            // The page that answers the button opens at the new row.
            int last = rows.size() - 1;
            parts.set(
                    last, field(rows.get(last), Set.of()).with("tabindex", "-1").with("autofocus", ""));
        }
        parts.add(buttons.addButton(place));
        return fieldset(place, "rows", Html.group(parts), help, error);
    }

    private static Html withState(FormPart place, Html parts) {
        return Html.group(List.of(Html.group(RowControls.state(place, choice -> true)), parts));
    }

    private WidgetKind widget(FormPart place) {
        WidgetKind widget = place.widget();
        if (controls.hasOptions(place) && widget == WidgetKind.INPUT) {
            return WidgetKind.SELECT;
        }
        // One line cannot hold a line break, and the browser would drop it.
        boolean lines = widget == WidgetKind.INPUT
                && (place.text().contains("\n") || place.text().contains("\r"));
        return lines ? WidgetKind.TEXTAREA : widget;
    }

    /** The places inside a record, a nested value or a list. */
    static List<FormPart> parts(FormPart place) {
        return Stream.concat(
                        ownParts(place).stream(), place.relations().stream().map(place::relation))
                .toList();
    }

    private static List<FormPart> ownParts(FormPart place) {
        return place.widget() == WidgetKind.ROWS ? place.rows() : place.offered();
    }

    /** The names of the boxes at or under a place, short of its children. */
    static Stream<String> boxes(FormPart place, Set<String> around) {
        if (WidgetKind.isSilentWhenEmpty(place.field(), place.model())) {
            return Stream.of(place.name());
        }
        Set<String> inside = inside(place, around);
        return isEndless(place, around)
                ? Stream.empty()
                : ownParts(place).stream().flatMap(part -> boxes(part, inside));
    }

    /** A schema that holds itself is offered blank once, under what is filled in, and no deeper. */
    private static boolean isEndless(FormPart place, Set<String> around) {
        boolean asked = place.row() != null && place.posted().isGiven();
        return !asked && blankSchema(place).filter(around::contains).isPresent();
    }

    private static Set<String> inside(FormPart place, Set<String> around) {
        Set<String> inside = new HashSet<>(around);
        blankSchema(place).ifPresent(inside::add);
        return inside;
    }

    /** The name of the schema that a place could hold and does not. */
    private static Optional<String> blankSchema(FormPart place) {
        return place.value() == null ? place.model().nested().map(SchemaDescriptor::name) : Optional.empty();
    }

    private Html choices(FormPart place, String type) {
        List<Html> choices = new ArrayList<>();
        controls.choices(place).forEach((choice, text) -> {
            Html input = controls.input(place, Map.of("type", type, "value", choice));
            Html label = Html.element("label", text)
                    .with("for", requireNonNull(input.attributes().get("id")));
            choices.add(block("choice", input, label));
        });
        return Html.group(choices);
    }

    private Html fieldset(FormPart place, String kind, Html parts, Html help, Html error) {
        Html legend = Html.element("legend", controls.title(place));
        Html fieldset = block("field " + kind, legend, parts, help, error)
                .as("fieldset")
                .with("id", controls.id(place));
        String describedBy = Stream.of(error, help)
                .map(part -> part.attributes().get("id"))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" "));
        return describedBy.isEmpty() ? fieldset : fieldset.with("aria-describedby", describedBy);
    }

    private static Html block(String classes, Html... parts) {
        return Html.element("div", Map.of("class", classes), List.of(parts));
    }
}
