package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.bridge.NameForms;
import java.util.Objects;

/** How a value is edited. The renderer and the binder both ask here, so that they agree. */
enum WidgetKind {
    INPUT,
    PASSWORD,
    TEXTAREA,
    CHECKBOX,
    CHECKBOXES,
    RADIOS,
    SELECT,
    GROUP,
    ROWS;

    /** The metadata key that picks a widget, or an input's type. */
    static final String METADATA = "input";

    /** For a field's own value, or for an item of its list. */
    static WidgetKind of(FieldDescriptor field, ValueDescriptor value) {
        String asked = Objects.toString(field.metadata().get(METADATA), "");
        if (value.type() == ValueType.LIST) {
            if (value.item().orElseThrow().allowedValues().isEmpty()) {
                return ROWS;
            }
            return asked.equals("select") ? SELECT : CHECKBOXES;
        } else if (value.type() == ValueType.NESTED) {
            return GROUP;
        }
        return switch (asked) {
            case "password" -> PASSWORD;
            case "textarea" -> TEXTAREA;
            case "radio" -> RADIOS;
            case "select" -> SELECT;
            case "", "checkbox" -> byType(field, value);
            default -> INPUT;
        };
    }

    private static WidgetKind byType(FieldDescriptor field, ValueDescriptor value) {
        if (value.type() == ValueType.BOOL) {
            // An unticked box sends nothing, so it cannot stand for an item of a list.
            return field.type() == ValueType.BOOL ? CHECKBOX : SELECT;
        } else if (!value.allowedValues().isEmpty()) {
            return SELECT;
        } else if (value.type() == ValueType.STRING
                && NameForms.snakeCase(field.name()).matches(".*pass(word|wd|phrase).*")) {
            return PASSWORD;
        }
        return value.baseType().isJson() ? TEXTAREA : INPUT;
    }

    /** Whether a whole form has the field. A hidden one is there only if its metadata names an input for it. */
    static boolean isOffered(FieldDescriptor field) {
        boolean asked = field.metadata().containsKey(METADATA);
        return !field.isReadOnly()
                && field.role() == FieldDescriptor.Role.DATA
                && (asked || (!field.isHidden() && field.type() != ValueType.BYTES));
    }

    /** Whether a browser sends nothing at all for it when nothing is chosen. */
    static boolean isSilentWhenEmpty(FieldDescriptor field, ValueDescriptor value) {
        return value.type() == ValueType.LIST
                ? !value.item().orElseThrow().allowedValues().isEmpty()
                : of(field, value) == CHECKBOX;
    }
}
