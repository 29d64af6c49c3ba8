package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Cast;
import dev.rubric.internal.value.Numbers;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Amounts to add to the stored values of some fields, of which a null counts as zero. */
public final class Increments {
    private final EntityMapping mapping;
    private final Map<CompiledField, BigDecimal> amounts = new LinkedHashMap<>();

    public Increments(EntityMapping mapping, Map<String, ? extends Number> given) {
        mapping.requireOwnTable();
        this.mapping = mapping;
        CompiledSchema schema = mapping.schema();
        Cast decimal = schema.schemas().settings().cast(ValueModel.of(Scalar.DECIMAL));
        given.forEach((name, amount) -> {
            CompiledField field = changeable(name);
            Object cast = decimal.apply(requireNonNull(amount, "amount"));
            if (cast instanceof UncastValue uncast) {
                throw new InvalidRecordException(schema.name(), List.of(field.fieldError(uncast.brokenRule(), amount)));
            }
            amounts.merge(field, (BigDecimal) cast, BigDecimal::add);
        });
    }

    private CompiledField changeable(String name) {
        ValuePath path = ValuePath.of(mapping.schema(), name);
        FieldModel field = path.field().model();
        String obstacle = null;
        if (path.isNested()) {
            obstacle = "it is part of a nested value, which is written whole";
        } else if (!(field.value().type() instanceof Scalar type && type.isNumber())) {
            obstacle = "it is not an int, a float, a decimal or money";
        } else if (field.role() != Role.DATA || mapping.key().contains(path.field())) {
            obstacle = "a key never changes, and the version is kept by the store";
        } else if (field.isGenerated()) {
            obstacle = "the database computes it";
        }
        if (obstacle != null) {
            throw new IllegalArgumentException(
                    "Cannot increment " + mapping.schema().name() + "." + path.name() + ": " + obstacle);
        }
        return path.field();
    }

    Map<CompiledField, BigDecimal> amounts() {
        return amounts;
    }

    /** The fields that change, and those that a {@code @check} compares them with. */
    List<CompiledField> fieldsToCheck() {
        Stream<CompiledField> compared = mapping.schema().model().checks().stream()
                .map(check ->
                        check.condition().fields().map(mapping.schema()::field).toList())
                .filter(fields -> fields.stream().anyMatch(amounts::containsKey)
                        && fields.stream().noneMatch(field -> field.model().isGenerated()))
                .flatMap(List::stream);
        return Stream.concat(amounts.keySet().stream(), compared).distinct().toList();
    }

    /** A record that was read, with the sums. It is not yet validated. */
    public ArrayRecord addedTo(SchemaRecord stored) {
        ArrayRecord record = (ArrayRecord) stored;
        for (Map.Entry<CompiledField, BigDecimal> change : amounts.entrySet()) {
            int index = change.getKey().index();
            Object slot = record.slot(index);
            // NaN and the infinities stay as they are, and a negative zero is a number.
            Object held = slot instanceof SpecialValue special && special.text().equals("-0.0") ? null : slot;
            if (!(held instanceof SpecialValue)) {
                record = record.withValue(index, sum(change.getKey(), (Number) held, change.getValue()));
            }
        }
        return record;
    }

    private static @Nullable Object sum(CompiledField field, @Nullable Number held, BigDecimal amount) {
        ValueModel value = field.model().value();
        if (value.stored() == Scalar.FLOAT) {
            double sum = (held == null ? 0 : held.doubleValue()) + amount.doubleValue();
            boolean single = field.columnType() instanceof ScalarColumn column
                    && column.form() == ScalarColumn.Form.SINGLE
                    && Float.isFinite((float) sum);
            return Double.isFinite(sum)
                    ? field.cast(single ? Double.parseDouble(Float.toString((float) sum)) : sum)
                    : overflow(value, sum, -Double.MAX_VALUE, Double.MAX_VALUE);
        }
        BigDecimal sum =
                held == null ? amount : requireNonNull(Numbers.exact(held)).add(amount);
        return value.stored() == Scalar.INT && sum.toBigInteger().bitLength() >= Long.SIZE
                ? overflow(value, sum, Long.MIN_VALUE, Long.MAX_VALUE)
                : field.cast(sum);
    }

    /** A sum beyond the type breaks the declared bound, or else the type's own. */
    private static UncastValue overflow(ValueModel value, Number sum, Object least, Object most) {
        return new UncastValue(
                sum,
                sum.doubleValue() < 0
                        ? BrokenRule.below(value, requireNonNullElse(value.min(), new ValueModel.Bound(least, false)))
                        : BrokenRule.above(value, requireNonNullElse(value.max(), new ValueModel.Bound(most, false))));
    }
}
