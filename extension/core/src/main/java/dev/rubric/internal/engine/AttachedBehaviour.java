package dev.rubric.internal.engine;

import dev.rubric.Behaviour;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.document.DocumentedSchema;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.value.BrokenRule;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The behaviour attached to one schema. It is filled while the schemas load, and only read afterwards. */
final class AttachedBehaviour implements Behaviour {
    final Map<String, Function<Map<String, @Nullable Object>, @Nullable Object>> transforms = new HashMap<>();
    final Map<String, List<FieldRule>> rules = new HashMap<>();
    final Map<String, Function<SchemaRecord, @Nullable Object>> computed = new HashMap<>();
    final Map<String, Function<SchemaRecord, @Nullable Object>> derived = new LinkedHashMap<>();
    final List<Ensure<Predicate<SchemaRecord>>> ensures = new ArrayList<>();
    final List<Ensure<Function<SchemaRecord, ? extends CompletionStage<Boolean>>>> asyncEnsures = new ArrayList<>();
    final Map<Hook, List<UnaryOperator<SchemaRecord>>> hooks = new EnumMap<>(Hook.class);
    final List<Extension> extensions = new ArrayList<>();
    boolean hooksInBulk;

    private final SchemaModel model;

    record Ensure<T>(String message, String field, T test) {}

    private record Tested(String field, BrokenRule brokenRule, Predicate<Object> test) implements FieldRule {
        @Override
        public @Nullable BrokenRule check(@Nullable Object value) {
            return value == null || passes(test, value) ? null : brokenRule;
        }
    }

    AttachedBehaviour(SchemaModel model) {
        this.model = model;
    }

    /** Application code that throws has failed its test: bad input must not throw from validation. */
    static <T> boolean passes(Predicate<T> test, T value) {
        try {
            return test.test(value);
        } catch (RuntimeException thrown) {
            return false;
        }
    }

    boolean runsCode() {
        return !(transforms.isEmpty()
                && rules.isEmpty()
                && derived.isEmpty()
                && ensures.isEmpty()
                && asyncEnsures.isEmpty()
                && hooks.isEmpty());
    }

    /** What is attached where, as text that is the same in every JVM. */
    String outline() {
        return List.of(
                        new TreeSet<>(transforms.keySet()),
                        new TreeSet<>(rules.keySet()),
                        new TreeSet<>(computed.keySet()),
                        derived.keySet(),
                        ensures.stream().map(Ensure::message).toList(),
                        asyncEnsures.stream().map(Ensure::message).toList(),
                        hooks.keySet(),
                        extensions.size())
                .toString();
    }

    /** As a document tells of it, given the defaults of the fields by their names. */
    DocumentedSchema documented(Function<String, @Nullable Object> defaults) {
        List<String> messages = Stream.<Ensure<?>>concat(ensures.stream(), asyncEnsures.stream())
                .map(Ensure::message)
                .toList();
        return new DocumentedSchema(model, derived.keySet(), messages, transforms.keySet(), defaults);
    }

    /** Takes over what belongs to the fields that a derived shape keeps. */
    void inherit(AttachedBehaviour source, Predicate<String> kept) {
        source.transforms.forEach((field, transform) -> {
            if (kept.test(field)) {
                transforms.put(field, transform);
            }
        });
        source.rules.forEach((field, attached) -> {
            if (kept.test(field)) {
                rules.put(field, new ArrayList<>(attached));
            }
        });
    }

    @Override
    public Behaviour transform(String field, Function<Map<String, @Nullable Object>, @Nullable Object> fromInput) {
        transforms.put(model.field(field).name(), fromInput);
        return this;
    }

    @Override
    public Behaviour rule(String field, String code, String message, Predicate<Object> test) {
        return add(new Tested(field, BrokenRule.worded(code, message), test));
    }

    @Override
    public Behaviour computed(String name, Function<SchemaRecord, @Nullable Object> value) {
        computed.put(unused(name), value);
        return this;
    }

    @Override
    public Behaviour derived(String name, Function<SchemaRecord, @Nullable Object> value) {
        derived.put(unused(name), value);
        return this;
    }

    private String unused(String name) {
        requireFields();
        EntityModel entity = model.entity();
        boolean relation = entity != null && entity.findRelation(name).isPresent();
        if (relation || model.findField(name).isPresent() || computed.containsKey(name) || derived.containsKey(name)) {
            throw new IllegalArgumentException(model.name() + " already has `" + name + "`; choose another name");
        }
        return name;
    }

    @Override
    public Behaviour ensure(String message, Predicate<SchemaRecord> test) {
        return ensure(message, "", test);
    }

    @Override
    public Behaviour ensure(String message, String field, Predicate<SchemaRecord> test) {
        ensures.add(new Ensure<>(message, place(field), test));
        return this;
    }

    @Override
    public Behaviour ensureAsync(String message, Function<SchemaRecord, ? extends CompletionStage<Boolean>> test) {
        return ensureAsync(message, "", test);
    }

    @Override
    public Behaviour ensureAsync(
            String message, String field, Function<SchemaRecord, ? extends CompletionStage<Boolean>> test) {
        asyncEnsures.add(new Ensure<>(message, place(field), test));
        return this;
    }

    private String place(String field) {
        requireFields();
        return field.isEmpty() ? field : model.field(field).name();
    }

    private void requireFields() {
        if (model.kind() != SchemaModel.Kind.ENTITY && model.kind() != SchemaModel.Kind.SHAPE) {
            throw new IllegalArgumentException(model.name() + " has no records of its own;"
                    + " attach this to a schema that includes it, holds it or is one of its variants");
        }
    }

    @Override
    public Behaviour beforeValidation(UnaryOperator<SchemaRecord> hook) {
        return before(Hook.BEFORE_VALIDATION, hook);
    }

    @Override
    public Behaviour afterValidation(Consumer<SchemaRecord> hook) {
        return after(Hook.AFTER_VALIDATION, hook);
    }

    @Override
    public Behaviour beforeSave(UnaryOperator<SchemaRecord> hook) {
        return before(Hook.BEFORE_SAVE, hook);
    }

    @Override
    public Behaviour beforeCreate(UnaryOperator<SchemaRecord> hook) {
        return before(Hook.BEFORE_CREATE, hook);
    }

    @Override
    public Behaviour afterCreate(Consumer<SchemaRecord> hook) {
        return after(Hook.AFTER_CREATE, hook);
    }

    @Override
    public Behaviour beforeUpdate(UnaryOperator<SchemaRecord> hook) {
        return before(Hook.BEFORE_UPDATE, hook);
    }

    @Override
    public Behaviour afterUpdate(Consumer<SchemaRecord> hook) {
        return after(Hook.AFTER_UPDATE, hook);
    }

    @Override
    public Behaviour afterSave(Consumer<SchemaRecord> hook) {
        return after(Hook.AFTER_SAVE, hook);
    }

    @Override
    public Behaviour beforeDestroy(UnaryOperator<SchemaRecord> hook) {
        return before(Hook.BEFORE_DESTROY, hook);
    }

    @Override
    public Behaviour afterDestroy(Consumer<SchemaRecord> hook) {
        return after(Hook.AFTER_DESTROY, hook);
    }

    @Override
    public Behaviour afterCommit(Consumer<SchemaRecord> hook) {
        return after(Hook.AFTER_COMMIT, hook);
    }

    @Override
    public Behaviour afterRollback(Consumer<SchemaRecord> hook) {
        return after(Hook.AFTER_ROLLBACK, hook);
    }

    @Override
    public Behaviour hooksInBulk() {
        model.requireEntity();
        hooksInBulk = true;
        return this;
    }

    private Behaviour after(Hook when, Consumer<SchemaRecord> hook) {
        return before(when, record -> {
            hook.accept(record);
            return record;
        });
    }

    private Behaviour before(Hook when, UnaryOperator<SchemaRecord> hook) {
        model.requireEntity();
        hooks.computeIfAbsent(when, unused -> new ArrayList<>()).add(hook);
        return this;
    }

    @Override
    public Behaviour add(Extension extension) {
        if (extension instanceof FieldRule rule) {
            FieldModel field = model.field(rule.field());
            rules.computeIfAbsent(field.name(), unused -> new ArrayList<>()).add(rule.bind(field));
        } else {
            extensions.add(extension);
        }
        return this;
    }
}
