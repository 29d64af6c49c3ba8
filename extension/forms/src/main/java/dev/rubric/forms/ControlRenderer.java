package dev.rubric.forms;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.NameForms;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.UncastValues;
import java.math.BigDecimal;
import java.net.URL;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The single elements of a form. Attributes that the page's author gives win over derived ones. */
final class ControlRenderer {
    private static final Set<String> TEXT_TYPES =
            Set.of("text", "email", "url", "tel", "password", "search", "textarea");
    private static final Set<String> RANGE_TYPES = Set.of("number", "range", "date", "time", "datetime-local");

    private final SchemaRecord record;
    private final List<ValidationError> errors;
    private final DisplayOptions presentation;

    ControlRenderer(SchemaRecord record, List<ValidationError> errors, DisplayOptions presentation) {
        this.errors = errors;
        this.record = record;
        this.presentation = presentation;
    }

    String id(FormPart place) {
        return presentation.idPrefix() + place.name();
    }

    Locale locale() {
        return presentation.locale();
    }

    /** What one row of an owned relation is called: the bundle's {@code item}, else its title, else its schema. */
    String rowName(FormPart place) {
        String item = metaText(place, "item");
        String translated = item != null ? item : metaText(place, "title");
        return translated != null
                ? translated
                : NameForms.titleCase(place.itemModel().nested().orElseThrow().name());
    }

    String title(FormPart place) {
        OwnedPart owned = place.owned();
        if (owned != null) {
            return place.name().endsWith("]")
                    ? rowName(place) + " " + owned.number()
                    : requireNonNullElse(metaText(place, "title"), place.field().title());
        }
        String title = SchemaAccess.title(place.owner().schema(), place.field().name(), presentation.locale());
        String name = place.name();
        return name.endsWith("]")
                ? title + " " + (Long.parseLong(name.substring(name.lastIndexOf('[') + 1, name.length() - 1)) + 1)
                : title;
    }

    /** The errors that belong beside it: its own, and those of the items that have no control to themselves. */
    List<ValidationError> errors(FormPart place) {
        String path = place.path();
        boolean whole = place.widget() != WidgetKind.GROUP && place.widget() != WidgetKind.ROWS;
        return errors.stream()
                .filter(error -> error.field().equals(path)
                        || (place.name().isEmpty() && isOfVersion(error))
                        || (whole && error.field().startsWith(path + "["))
                        || (place.row() != null && error.field().startsWith(path + ".") && !hasControl(place, error)))
                .toList();
    }

    /** The version is a hidden input, so a page that is laid out by hand has no other place for its error. */
    private static boolean isOfVersion(ValidationError error) {
        return error.field().equals("version") && error.code().equals(ErrorCodes.STALE);
    }

    /** Whether an error under a child is about something that its row shows. Its key, for one, is not. */
    private static boolean hasControl(FormPart child, ValidationError error) {
        int depth = PostedValues.steps(requireNonNullElse(child.path(), "")).size();
        String step = PostedValues.steps(error.field()).stream()
                .skip(depth)
                .findFirst()
                .orElse("");
        return child.offered().stream().anyMatch(part -> part.field().name().equals(step))
                || child.relations().stream()
                        .anyMatch(relation -> relation.name().equals(step));
    }

    Html label(FormPart place) {
        return Html.element("label", title(place)).with("for", id(place));
    }

    Html error(FormPart place) {
        List<String> messages = errors(place).stream()
                .map(error -> error.message(presentation.locale()))
                .distinct()
                .toList();
        return messages.isEmpty()
                ? Html.NOTHING
                : Html.element("span", String.join(". ", messages))
                        .with("id", errorId(place))
                        .with("class", "error")
                        .with("role", "alert");
    }

    String errorId(FormPart place) {
        return id(place) + (place.name().isEmpty() ? "form--error" : "-error");
    }

    Html meta(FormPart place, String key) {
        String text = metaText(place, key);
        return text == null ? Html.NOTHING : Html.element("span", text);
    }

    private @Nullable String metaText(FormPart place, String key) {
        String translated = SchemaAccess.translatedMeta(
                place.owner().schema(), place.field().name(), key, presentation.locale());
        Object declared = place.field().metadata().get(key);
        return translated != null ? translated : declared == null ? null : CanonicalValues.text(declared);
    }

    Html input(FormPart place, Map<String, String> given) {
        String type = given.getOrDefault("type", type(place)).toLowerCase(Locale.ROOT);
        Map<String, String> attributes = start(place);
        attributes.put("type", type);
        if (type.equals("checkbox") || type.equals("radio")) {
            String choice = given.getOrDefault("value", "true");
            if (type.equals("radio") && !given.containsKey("value")) {
                throw new IllegalArgumentException("The radio button of `" + place.name() + "` needs a value");
            } else if (type.equals("radio") || place.model().type() == ValueType.LIST) {
                attributes.put("id", id(place) + "--" + idPart(choice));
            }
            attributes.put("value", choice);
            flag(attributes, "checked", place.isChosen(choice));
        } else if (!type.equals("password") && !type.equals("file") && place.widget() != WidgetKind.PASSWORD) {
            attributes.put("value", place.text());
        }
        return Html.element("input", finish(place, type, attributes, given), List.of());
    }

    Html textarea(FormPart place, Map<String, String> given) {
        // A browser drops a textarea's first line break.
        String text =
                place.text().startsWith("\n") || place.text().startsWith("\r") ? "\n" + place.text() : place.text();
        return Html.element("textarea", finish(place, "textarea", start(place), given), List.of(Html.text(text)));
    }

    Html select(FormPart place, Map<String, String> given) {
        Map<String, String> attributes = start(place);
        boolean multiple = place.model().type() == ValueType.LIST;
        flag(attributes, "multiple", multiple);
        attributes = finish(place, "select", attributes, given);
        String placeholder = requireNonNullElse(attributes.remove("placeholder"), "");
        List<Html> options = new ArrayList<>();
        if (!multiple) {
            options.add(Html.element("option", placeholder).with("value", ""));
        }
        choices(place).forEach((choice, label) -> {
            Html option = Html.element("option", label).with("value", choice);
            options.add(place.isChosen(choice) ? option.with("selected", "") : option);
        });
        return Html.element("select", attributes, options);
    }

    boolean hasOptions(FormPart place) {
        return !presentation.optionsOf(place.name()).isEmpty();
    }

    /** Labels by value. A value that is held but not on offer is added, so that saving does not drop it unseen. */
    Map<String, String> choices(FormPart place) {
        Map<String, String> choices = new LinkedHashMap<>(presentation.optionsOf(place.name()));
        if (choices.isEmpty()) {
            ValueDescriptor model = place.itemModel();
            List<Object> allowed =
                    model.type() == ValueType.BOOL && model.allowedValues().isEmpty()
                            ? List.of(true, false)
                            : model.allowedValues();
            allowed.forEach(value -> choices.put(place.text(value), place.text(value)));
        }
        if (place.model().type() == ValueType.LIST || choices.keySet().stream().noneMatch(place::isChosen)) {
            place.chosen().forEach(choice -> choices.putIfAbsent(choice, choice));
        }
        place.linked().forEach(choice -> choices.putIfAbsent(choice, choice));
        return choices;
    }

    private Map<String, String> start(FormPart place) {
        if (place.name().isEmpty()) {
            throw new IllegalArgumentException("A control needs the name of a field");
        }
        Map<String, String> attributes = new LinkedHashMap<>();
        attributes.put("id", id(place));
        attributes.put("name", place.name());
        return attributes;
    }

    private Map<String, String> finish(
            FormPart place, String type, Map<String, String> attributes, Map<String, String> given) {
        boolean typed = TEXT_TYPES.contains(type) || RANGE_TYPES.contains(type);
        // A blank password keeps the stored one.
        boolean required = place.isRequired() && !(type.equals("password") && RecordAccess.isStored(record));
        // On a box, `required` would demand a tick, while false satisfies the schema.
        flag(attributes, "required", required && !type.equals("checkbox") && !type.equals("hidden"));
        flag(
                attributes,
                typed ? "readonly" : "disabled",
                (place.fixed() || place.isUneditable()) && !type.equals("hidden"));
        bounds(place, type, attributes);
        if (typed || type.equals("select")) {
            Stream.of("placeholder", "autocomplete")
                    .forEach(key -> attributes.computeIfAbsent(key, absent -> metaText(place, key)));
        }
        boolean invalid = !errors(place).isEmpty();
        attributes.put("aria-invalid", Boolean.toString(invalid));
        if (required) {
            attributes.put("aria-required", "true");
        }
        attributes.putAll(new TreeMap<>(given));
        if (invalid) {
            attributes.merge("aria-describedby", errorId(place), (own, error) -> error + " " + own);
        }
        return attributes;
    }

    private static void bounds(FormPart place, String type, Map<String, String> attributes) {
        ValueDescriptor model = place.model();
        boolean lengths = model.baseType().isText() && TEXT_TYPES.contains(type);
        boolean range = !isSized(model) && RANGE_TYPES.contains(type);
        if (lengths || range) {
            attributes.computeIfAbsent(
                    lengths ? "minlength" : "min",
                    absent -> bound(place, model.min().orElse(null), 1));
            attributes.computeIfAbsent(
                    lengths ? "maxlength" : "max",
                    absent -> bound(place, model.max().orElse(null), -1));
        }
        // A browser's default step refuses fractions, and seconds.
        boolean seconds = place.text().chars().filter(c -> c == ':').count() > 1;
        if (range && (seconds || (model.baseType().isNumber() && model.baseType() != ValueType.INT))) {
            attributes.put("step", "any");
        }
    }

    private static boolean isSized(ValueDescriptor value) {
        return value.type() == ValueType.LIST
                || value.type() == ValueType.BYTES
                || value.baseType().isText();
    }

    /** HTML's bounds are inclusive. Where a type has no next value, the server refuses the bound itself. */
    private static @Nullable String bound(FormPart place, ValueDescriptor.@Nullable Bound bound, int inwards) {
        if (bound == null) {
            return null;
        } else if (bound.value() instanceof Long whole) {
            return Long.toString(bound.exclusive() ? whole + inwards : whole);
        } else if (bound.value() instanceof BigDecimal number) {
            return number.stripTrailingZeros().toPlainString();
        }
        return place.text(
                bound.exclusive() && bound.value() instanceof LocalDate day ? day.plusDays(inwards) : bound.value());
    }

    private String type(FormPart place) {
        WidgetKind widget = place.widget();
        if (widget == WidgetKind.PASSWORD) {
            return "password";
        } else if (widget == WidgetKind.CHECKBOX || widget == WidgetKind.CHECKBOXES) {
            return "checkbox";
        } else if (widget == WidgetKind.INPUT
                && place.field().metadata().get(WidgetKind.METADATA) instanceof String asked) {
            return asked;
        }
        // A number or date input shows nothing for text that is none, or that has white space around it.
        boolean fits = !UncastValues.isUncast(place.value())
                && !SpecialValues.isSpecial(place.value())
                && place.text().equals(place.text().strip())
                && errors(place).stream().noneMatch(error -> error.code().equals(ErrorCodes.TYPE));
        return switch (place.model().type()) {
            case EMAIL -> "email";
            case URL -> "url";
            case PHONE -> "tel";
            case INT, FLOAT, DECIMAL, MONEY -> fits ? "number" : "text";
            case DATE -> fits ? "date" : "text";
            case TIME -> fits ? "time" : "text";
            case DATETIME -> fits ? "datetime-local" : "text";
            default -> "text";
        };
    }

    /** An id holds no white space, and two choices never share one. */
    private static String idPart(String choice) {
        return choice.codePoints()
                .mapToObj(
                        c -> Character.isLetterOrDigit(c) ? Character.toString(c) : "_" + Integer.toHexString(c) + "_")
                .collect(Collectors.joining());
    }

    private static void flag(Map<String, String> attributes, String name, boolean set) {
        if (set) {
            attributes.put(name, "");
        }
    }
}
