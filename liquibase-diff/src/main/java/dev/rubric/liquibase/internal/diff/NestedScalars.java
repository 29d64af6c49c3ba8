package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNull;

import dev.rubric.Bytes;
import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.value.Values;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.NestedDiffer.Difference;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares the type, bounds and allowed values of one value within a JSON column. */
final class NestedScalars {

    private final ValueModel old;
    private final ValueModel wanted;
    private final NestedValue value;
    private final ZoneId zone;
    private final SqlType from;
    private final SqlType to;
    private final Optional<EnumRenumbering> renumbering;

    NestedScalars(ValueModel old, ValueModel wanted, NestedValue value, CompiledSchemas schemas, boolean undoing) {
        this.old = old;
        this.wanted = wanted;
        this.value = value;
        this.zone = schemas.settings().zone();
        this.from = typeOf(old);
        this.to = typeOf(wanted);
        this.renumbering = undoing ? EnumRenumbering.undoing(old, wanted) : EnumRenumbering.between(old, wanted);
    }

    private static SqlType typeOf(ValueModel value) {
        Integer precision = value.precision();
        return precision == null
                ? SqlType.of(value.stored().sqlName())
                : SqlType.of("numeric", precision, requireNonNull(value.scale()));
    }

    static Difference blocked(String description, NestedValue value) {
        return new Difference(Grade.BLOCKED, description, value, null, "", List.of(TypeStep.NO_CONVERSION));
    }

    List<Difference> all() {
        if (from.equals(to) && renumbering.isEmpty()) {
            return rules();
        }
        String description = renumbering
                .map(moves -> moves.describe(value.path))
                .orElse("change " + value.path + " from " + name(old, from) + " to " + name(wanted, to));
        TypeConversion typed = typed().orElse(null);
        if (typed == null) {
            return List.of(blocked(description, value));
        }
        boolean widens = renumbering.isEmpty() && TypeConversion.widens(from, to);
        TypeConversion whole = typed.then(between(to, TypeConversion.JSONB).orElseThrow());
        if (!widens) {
            value.conversion = whole.using();
            value.foresight = json -> whole.orNull(json, TypeConversion.JSONB);
        }
        List<Difference> all = new ArrayList<>(rules());
        all.add(
                0,
                new Difference(
                        renumbering.map(EnumRenumbering::keepsEveryValue).orElse(widens) ? Grade.SAFE : Grade.LOSSY,
                        description,
                        value,
                        widens ? null : json -> whole.misfit(json).orElse("false"),
                        renumbering.isPresent() ? EnumRenumbering.NO_MEMBER : "would not fit " + name(wanted, to),
                        Stream.of(
                                        typed.note(),
                                        renumbering.isEmpty() && TableMatch.alike(from, to)
                                                ? null
                                                : StepDraft.BREAKS_OLD_NODES)
                                .filter(Objects::nonNull)
                                .toList()));
        return all;
    }

    private static String name(ValueModel value, SqlType type) {
        return value.stored() == Scalar.DECIMAL ? type.toString().replace("numeric", "decimal") : value.typeName();
    }

    private Optional<TypeConversion> between(SqlType one, SqlType other) {
        return TypeConversion.between(one, other, zone).map(conversion -> cast(conversion, other));
    }

    private static TypeConversion cast(TypeConversion conversion, SqlType type) {
        return conversion.then(new TypeConversion(sql -> sql + "::" + type.name(), null, null));
    }

    /** From the stored JSON, by way of its old type, to a value of the new. */
    private Optional<TypeConversion> typed() {
        return between(TypeConversion.JSONB, from)
                .flatMap(read -> renumbering
                        .map(moves -> cast(moves.conversion(from, to, zone), to))
                        .or(() -> between(from, to))
                        .map(read::then));
    }

    List<Difference> rules() {
        List<Difference> changed = new ArrayList<>();
        ValueModel.Bound min = wanted.min();
        ValueModel.Bound max = wanted.max();
        boolean retyped = !from.equals(to);
        if (!Objects.equals(old.min(), min) || (retyped && min != null)) {
            changed.add(rule(CheckKind.MIN, "minimum", json -> beyond(json, "<", requireNonNull(min))));
        }
        if (!Objects.equals(old.max(), max) || (retyped && max != null)) {
            changed.add(rule(CheckKind.MAX, "maximum", json -> beyond(json, ">", requireNonNull(max))));
        }
        if (!Set.copyOf(old.allowed()).equals(Set.copyOf(wanted.allowed()))) {
            changed.add(rule(CheckKind.ALLOWED, "allowed values", this::notAllowed));
        }
        return changed;
    }

    private Difference rule(CheckKind rule, String what, UnaryOperator<String> breaks) {
        boolean implied = rule.follows(old, wanted);
        return new Difference(
                implied ? Grade.SAFE : Grade.LOSSY,
                "change the " + what + " of " + value.path,
                value,
                implied ? null : breaks,
                "would break the " + what,
                List.of());
    }

    /** Null where it does not fit, which the change of type reports. */
    private String converted(String json) {
        return wanted.type() == Scalar.BYTES
                ? "(" + json + " #>> '{}')"
                : "(" + typed().orElseThrow().orNull(json, to) + ")";
    }

    private String beyond(String json, String sign, ValueModel.Bound bound) {
        String operator = " " + sign + (bound.exclusive() ? "= " : " ");
        if (wanted.type() instanceof Type.ListOf) {
            return "CASE jsonb_typeof(" + json + ") WHEN 'array' THEN jsonb_array_length(" + json + ") END" + operator
                    + bound.value();
        } else if (wanted.type() == Scalar.BYTES) {
            return "char_length(rtrim(" + converted(json) + ", '=')) * 3 / 4" + operator + bound.value();
        }
        return wanted.isSized()
                ? "char_length(" + converted(json) + ")" + operator + bound.value()
                : converted(json) + operator + Sql.literal(bound.value(), to, zone);
    }

    private String notAllowed(String json) {
        return wanted.allowed().stream()
                .map(one -> one instanceof Bytes ? SqlText.quoted(Values.text(one)) : Sql.literal(one, to, zone))
                .collect(Collectors.joining(", ", converted(json) + " NOT IN (", ")"));
    }
}
