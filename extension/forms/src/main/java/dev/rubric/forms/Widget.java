package dev.rubric.forms;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import java.util.Objects;

/** How a value is edited. The renderer and the binder both ask here, so that they agree. */
enum Widget {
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
    static Widget of(FieldModel field, ValueModel value) {
        String asked = Objects.toString(field.metadata().get(METADATA), "");
        if (value.type() instanceof Type.ListOf list) {
            if (list.item().allowed().isEmpty()) {
                return ROWS;
            }
            return asked.equals("select") ? SELECT : CHECKBOXES;
        } else if (value.type() instanceof Type.Nested) {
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

    private static Widget byType(FieldModel field, ValueModel value) {
        if (value.type() == Scalar.BOOL) {
            // An unticked box sends nothing, so it cannot stand for an item of a list.
            return field.value().type() == Scalar.BOOL ? CHECKBOX : SELECT;
        } else if (!value.allowed().isEmpty()) {
            return SELECT;
        } else if (value.type() == Scalar.STRING
                && Names.snakeCase(field.name()).matches(".*pass(word|wd|phrase).*")) {
            return PASSWORD;
        }
        return value.stored().isJson() ? TEXTAREA : INPUT;
    }

    /** Whether a whole form has the field. A hidden one is there only if its metadata names an input for it. */
    static boolean isOffered(FieldModel field) {
        boolean asked = field.metadata().containsKey(METADATA);
        return !field.readOnly()
                && field.role() == FieldModel.Role.DATA
                && (asked || (!field.hidden() && field.value().type() != Scalar.BYTES));
    }

    /** Whether a browser sends nothing at all for it when nothing is chosen. */
    static boolean isSilentWhenEmpty(FieldModel field, ValueModel value) {
        return value.type() instanceof Type.ListOf list
                ? !list.item().allowed().isEmpty()
                : of(field, value) == CHECKBOX;
    }
}
