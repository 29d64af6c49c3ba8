package dev.rubric.files.internal.cell;

import dev.rubric.ErrorCodes;
import dev.rubric.FieldDescriptor;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.UncastValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes the {@link CellReader} for each column of one file. */
public final class ColumnReaders {
    /** Other coercers expect the text as it was typed. */
    private static final Set<String> TIDYING_COERCERS = Set.of("trim", "lower", "upper");

    private final InputFile input;
    private final UnaryOperator<String> unguard;
    private final boolean commaIsLikely;
    private final boolean hasCurrencyColumn;
    private final ColumnSpelling.LookAhead lookAhead;
    private final List<NumberCells> numbers = new ArrayList<>();

    public ColumnReaders(
            InputFile input,
            UnaryOperator<String> unguard,
            boolean commaIsLikely,
            boolean hasCurrencyColumn,
            ColumnSpelling.LookAhead lookAhead) {
        this.input = input;
        this.unguard = unguard;
        this.commaIsLikely = commaIsLikely;
        this.hasCurrencyColumn = hasCurrencyColumn;
        this.lookAhead = lookAhead;
    }

    public CellReader of(FieldDescriptor field, String header, boolean takesJsonNull) {
        CellReader reader = input.options().asStored() ? canonical(field) : spelled(field, header);
        return takesJsonNull
                ? (text, line) ->
                        CellSpaces.trim(text).equals("null") ? SpecialValues.jsonNull() : reader.read(text, line)
                : reader;
    }

    /** Reads what an export wrote, and no other spelling. */
    private CellReader canonical(FieldDescriptor field) {
        if (field.baseType().isJson()) {
            return (text, line) -> input.values().json(text);
        }
        boolean exact = field.baseType() != ValueType.FLOAT;
        return (text, line) -> {
            if (exact && CutDigits.inText(text)) {
                return CutDigits.refuse(text);
            }
            // A cell has only text, so strictness about types cannot apply to it.
            String value = unguard.apply(text);
            return field.isStrict() ? UncastValues.given(input.values().cast(field, value)) : value;
        };
    }

    private CellReader spelled(FieldDescriptor field, String header) {
        if (!field.baseType().isJson()) {
            return scalar(field, field, header, unguard);
        }
        ValueDescriptor item = field.item().orElse(null);
        Character separator = input.options().listSeparator();
        if (item == null || item.baseType().isJson() || !field.coercers().isEmpty()) {
            return (text, line) -> SchemaAccess.fromText(field, text);
        }
        CellReader lists = separator == null
                ? (text, line) -> jsonList(field, text)
                : new ListCells(field, separator, scalar(field, item, header, UnaryOperator.identity()), unguard);
        return SchemaAccess.isArray(field) ? new ArrayCells(field, lists) : lists;
    }

    private static @Nullable Object jsonList(FieldDescriptor field, String text) {
        Object value = SchemaAccess.fromText(field, text);
        return UncastValues.isMalformedJson(value) && !text.startsWith("[")
                ? UncastValues.worded(
                        text,
                        ErrorCodes.TYPE,
                        "A list is written as a JSON array; for separated items, give --list-separator (ReadOptions.listSeparator)")
                : value;
    }

    private CellReader scalar(
            FieldDescriptor field, ValueDescriptor value, String header, UnaryOperator<String> unguarded) {
        ValueType type = value.baseType();
        if (type.isText() && !value.allowedValues().isEmpty()) {
            List<Object> allowed = value.allowedValues();
            return (text, line) -> keyword(unguarded.apply(text), allowed);
        } else if (type.isText() || type == ValueType.BYTES || !TIDYING_COERCERS.containsAll(value.coercers())) {
            return (text, line) -> {
                if (text.equals("\\N")) {
                    NullMarks.suggest(input, header, text);
                }
                return type != ValueType.FLOAT && CutDigits.inText(text)
                        ? CutDigits.refuse(text)
                        : unguarded.apply(text);
            };
        } else if (type.isNumber()) {
            String declared = field.metadata().get("currency") instanceof String code ? code : null;
            ColumnCurrency currency = new ColumnCurrency(input, header, declared, hasCurrencyColumn);
            boolean percent = "percent".equals(field.metadata().get("format"));
            NumberCells reader =
                    new NumberCells(input, header, value, percent, currency, commaIsLikely, numbers, lookAhead);
            numbers.add(reader);
            return reader;
        } else if (type.isTemporal()) {
            return new DateCells(input, header, type, lookAhead);
        }
        return type == ValueType.BOOL ? (text, line) -> flag(text, header) : (text, line) -> CellSpaces.trim(text);
    }

    /** The spaces around a keyword are no part of it, unless it is declared with them. */
    private static String keyword(String text, List<Object> allowed) {
        String trimmed = CellSpaces.trim(text);
        return trimmed.length() < text.length() && !allowed.contains(text) ? trimmed : text;
    }

    private Object flag(String text, String header) {
        return switch (CellSpaces.trim(text).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "t", "y", "1" -> true;
            case "false", "no", "f", "n", "0" -> false;
            default -> {
                NullMarks.suggest(input, header, CellSpaces.trim(text));
                yield text;
            }
        };
    }
}
