package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.value.ApplicationType;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Cast;
import dev.rubric.internal.value.FrozenList;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.ValueBudget;
import dev.rubric.internal.value.ValueFreezer;
import dev.rubric.internal.value.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The plan for one {@link ValueModel}: how input becomes its value, and the rules that the value must keep. */
final class CompiledValue {
    /** More errors in one value tell nobody more, and could fill the heap. */
    static final int MOST_ERRORS = 1000;

    private final ValueModel model;
    private final CompiledSchemas schemas;
    private final Limits limits;
    private final FieldError.Subject subject;
    private final List<Coercer> coercers = new ArrayList<>();
    private final @Nullable Cast cast;
    private final @Nullable Cast looseCast;
    private final @Nullable CompiledValue item;
    private final ValueRules rules;
    private final boolean emptyIsNull;
    private final @Nullable ApplicationType applicationType;

    private record Coercer(Function<Object, @Nullable Object> function, BrokenRule brokenRule) {}

    CompiledValue(ValueModel model, CompiledSchemas schemas, FieldError.Subject subject) {
        Settings settings = schemas.settings();
        this.model = model;
        this.schemas = schemas;
        this.limits = settings.limits();
        this.subject = subject;
        this.cast = model.stored().isJson() ? null : settings.cast(model);
        this.looseCast = cast != null && model.strict() ? settings.looseCast(model) : cast;
        this.item = model.type() instanceof Type.ListOf list ? new CompiledValue(list.item(), schemas, subject) : null;
        this.rules = new ValueRules(model, settings);
        this.applicationType = settings.applicationType(model);
        // "" is text, a JSON value, and the canonical JSON of no bytes, so it must come back as that.
        boolean emptyIsValue = model.type() == Scalar.BYTES
                || (model.type() instanceof Scalar scalar && scalar.isJson())
                || (model.stored().isText() && !isNeverEmpty(model));
        this.emptyIsNull = !model.strict() && (!emptyIsValue || applicationType != null);
        for (String name : model.coercers()) {
            Function<Object, @Nullable Object> function = settings.coercers().get(name);
            if (function != null) {
                coercers.add(
                        new Coercer(function, BrokenRule.variant(ErrorCodes.TYPE, "coerce", Map.of("type", name))));
            }
        }
    }

    /** A blank control or cell of such a type means no value, since the server would refuse it. */
    private static boolean isNeverEmpty(ValueModel model) {
        SqlType type = model.sqlType();
        return type != null
                && type.isBuiltInTextForm()
                && !Set.of("tsvector", "tsquery", "varbit", "xml").contains(type.name());
    }

    /** The value, null or a {@link UncastValue}. */
    @Nullable
    Object take(@Nullable Object given, RecordIntake intake) {
        if (given == null || given instanceof UncastValue) {
            return given;
        }
        Object input = applicationType != null && applicationType.isOwn(given) ? applicationType.write(given) : given;
        if (input == null) {
            return reject(
                    given, BrokenRule.format(requireNonNull(applicationType).name()));
        } else if (intake.normalises()) {
            for (int i = 0; i < coercers.size() && (model.strict() || !"".equals(input)); i++) {
                input = coerce(coercers.get(i).function, input);
                if (input == null) {
                    return reject(given, coercers.get(i).brokenRule);
                }
            }
            if (emptyIsNull && "".equals(input)) {
                return null;
            }
        }
        Object value = asBaseType(input, intake);
        if (applicationType != null && value != null && !(value instanceof UncastValue) && !intake.keepsSpelling()) {
            // The application's spelling is the one that is stored and compared.
            Object own = applicationType.read(value);
            Object respelled = own == null ? null : applicationType.write(own);
            value = respelled == null ? value : asBaseType(respelled, intake);
        }
        return !coercers.isEmpty() && value instanceof UncastValue uncast ? reject(given, uncast.brokenRule()) : value;
    }

    private @Nullable Object asBaseType(Object input, RecordIntake intake) {
        Cast chosen = intake.mode() == RecordIntake.Mode.AS_STORED ? looseCast : cast;
        return chosen != null ? chosen.apply(input) : takeStructure(input, intake);
    }

    boolean hasApplicationType() {
        return applicationType != null || (item != null && item.hasApplicationType());
    }

    /** Whether the application takes every value in the slot. */
    boolean converts(@Nullable Object slot) {
        if (item != null && slot instanceof FrozenList list) {
            return IntStream.range(0, list.size()).allMatch(i -> item.converts(list.slot(i)));
        }
        return slot == null
                || applicationType == null
                || (!(slot instanceof UncastValue) && applicationType.read(slot) != null);
    }

    /** The slot's value as the application's type, where it has one that takes the value. */
    @Nullable
    Object shown(@Nullable Object slot) {
        if (item != null && slot instanceof FrozenList list && hasApplicationType()) {
            return new FrozenList(IntStream.range(0, list.size())
                    .mapToObj(i -> item.shown(list.slot(i)))
                    .toArray());
        } else if (applicationType == null || slot == null || slot instanceof UncastValue) {
            return UncastValue.unwrap(slot);
        }
        return requireNonNullElse(applicationType.read(slot), slot);
    }

    private static @Nullable Object coerce(Function<Object, @Nullable Object> coercer, Object input) {
        try {
            return coercer.apply(input);
        } catch (RuntimeException refused) {
            return null;
        }
    }

    UncastValue reject(@Nullable Object given, BrokenRule brokenRule) {
        return new UncastValue(ValueFreezer.asGiven(given, limits), brokenRule);
    }

    private @Nullable Object takeStructure(Object input, RecordIntake intake) {
        ValueBudget budget = intake.budget();
        if (model.type() instanceof Type.Nested nested) {
            Object source = ArrayRecord.unwrap(input);
            if (!(source instanceof Map)) {
                return reject(input, BrokenRule.type(nested.schema()));
            }
            budget.enter();
            ArrayRecord record = schemas.get(nested.schema()).take(source, intake);
            budget.leave();
            return record;
        } else if (item == null) {
            return intake.mode() == RecordIntake.Mode.STORED ? input : ValueFreezer.json(input, budget);
        }
        Collection<?> items = ValueFreezer.items(input);
        if (items == null) {
            return reject(input, BrokenRule.type("list"));
        }
        budget.enter();
        List<@Nullable Object> slots = new ArrayList<>();
        for (Object given : items) {
            budget.item(given);
            slots.add(item.take(items instanceof FrozenList own ? own.slot(slots.size()) : given, intake));
        }
        budget.leave();
        return new FrozenList(slots.toArray());
    }

    /** Adds the value's errors, with paths from the value. Returns it with its nested records validated. */
    Object check(Object value, List<FieldError> errors) {
        BrokenRule brokenRule = value instanceof UncastValue uncast ? uncast.brokenRule() : rules.firstBroken(value);
        if (brokenRule != null) {
            errors.add(subject.fieldError(brokenRule, value));
        } else if (value instanceof ArrayRecord nested && model.type() instanceof Type.Nested) {
            ArrayRecord validated = RecordValidator.validate(nested, false);
            validated.verdict().errors().forEach(error -> errors.add(subject.hidden() ? error.withoutValue() : error));
            return validated;
        } else if (item != null && model.type() instanceof Type.ListOf type) {
            return checkItems((FrozenList) value, type, item, errors);
        }
        return value;
    }

    private Object checkItems(FrozenList list, Type.ListOf type, CompiledValue item, List<FieldError> errors) {
        @Nullable Object[] checked = new Object[list.size()];
        int before = errors.size();
        for (int i = 0; i < checked.length; i++) {
            checked[i] = list.slot(i);
            int mark = errors.size();
            if (mark >= MOST_ERRORS && mark > before) {
                continue;
            }
            Object slot = checked[i];
            if (slot != null) {
                checked[i] = item.check(slot, errors);
            } else if (!type.nullableItems()) {
                errors.add(subject.fieldError(BrokenRule.REQUIRED, null));
            }
            if (errors.size() > mark) {
                place(errors, mark, "[" + i + "]");
            }
        }
        if (type.distinct() && errors.size() == before && repeats(list)) {
            errors.add(subject.fieldError(BrokenRule.UNIQUE_ITEMS, null));
        }
        return new FrozenList(checked);
    }

    /** Sorted, not hashed: it takes less room, and no input makes it slow. */
    private static boolean repeats(FrozenList list) {
        String[] prints = list.stream().map(Values::fingerprint).sorted().toArray(String[]::new);
        return IntStream.range(1, prints.length).anyMatch(i -> prints[i].equals(prints[i - 1]));
    }

    /** Moves the errors from this index on under a step of the path. */
    static void place(List<FieldError> errors, int from, String step) {
        for (int i = from; i < errors.size(); i++) {
            errors.set(i, errors.get(i).under(step));
        }
    }
}
