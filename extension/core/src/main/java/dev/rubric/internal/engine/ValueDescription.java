package dev.rubric.internal.engine;

import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.ApplicationType;
import dev.rubric.internal.value.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The public face of a {@link ValueModel}. */
public sealed class ValueDescription implements ValueDescriptor permits FieldDescription {
    private final ValueModel model;
    private final Function<String, SchemaDescriptor> schemas;
    private final @Nullable ValueDescriptor item;
    private final @Nullable ApplicationType applicationType;

    /** A nested schema is looked up only when asked for, since it may hold itself. */
    ValueDescription(ValueModel model, Function<String, SchemaDescriptor> schemas, Settings settings) {
        this.applicationType = settings.applicationType(model);
        this.model = model;
        this.schemas = schemas;
        this.item =
                model.type() instanceof Type.ListOf list ? new ValueDescription(list.item(), schemas, settings) : null;
    }

    /** Its type alone, with no constraint or coercer. */
    public ValueModel bareModel() {
        return ValueModel.of(model.type());
    }

    @Override
    public ValueType type() {
        if (model.type() instanceof Scalar scalar) {
            return scalar.valueType();
        } else if (model.type() instanceof Type.Enumeration) {
            return ValueType.ENUM;
        }
        return item != null ? ValueType.LIST : ValueType.NESTED;
    }

    @Override
    public ValueType baseType() {
        return model.stored().valueType();
    }

    @Override
    public Class<?> javaType() {
        return switch (type()) {
            case LIST -> List.class;
            case NESTED -> SchemaRecord.class;
            default -> applicationType == null ? model.stored().javaType() : applicationType.javaType();
        };
    }

    @Override
    public Optional<String> applicationType() {
        return Optional.ofNullable(model.applicationType());
    }

    @Override
    public Optional<Bound> min() {
        return bound(model.min());
    }

    @Override
    public Optional<Bound> max() {
        return bound(model.max());
    }

    private static Optional<Bound> bound(ValueModel.@Nullable Bound bound) {
        return bound == null ? Optional.empty() : Optional.of(new Bound(bound.value(), bound.exclusive()));
    }

    @Override
    public OptionalInt precision() {
        return digits(model.precision());
    }

    @Override
    public OptionalInt scale() {
        return digits(model.scale());
    }

    private static OptionalInt digits(@Nullable Integer count) {
        return count == null ? OptionalInt.empty() : OptionalInt.of(count);
    }

    @Override
    public Optional<String> pattern() {
        return Optional.ofNullable(model.pattern());
    }

    @Override
    public Optional<String> format() {
        return Optional.ofNullable(model.format());
    }

    @Override
    public List<Object> allowedValues() {
        return List.copyOf(model.allowed());
    }

    @Override
    public List<String> coercers() {
        return List.copyOf(model.coercers());
    }

    @Override
    public boolean isStrict() {
        return model.strict();
    }

    @Override
    public boolean isLenient() {
        return model.lenient();
    }

    @Override
    public Map<String, Object> members() {
        return model.type() instanceof Type.Enumeration enumeration
                ? Collections.unmodifiableMap(enumeration.members())
                : Map.of();
    }

    @Override
    public Optional<String> enumName() {
        return model.type() instanceof Type.Enumeration enumeration
                ? Optional.ofNullable(enumeration.name())
                : Optional.empty();
    }

    @Override
    public Optional<ValueDescriptor> item() {
        return Optional.ofNullable(item);
    }

    @Override
    public boolean allowsNullItems() {
        return model.type() instanceof Type.ListOf list && list.nullableItems();
    }

    @Override
    public boolean requiresDistinctItems() {
        return model.type() instanceof Type.ListOf list && list.distinct();
    }

    @Override
    public Optional<SchemaDescriptor> nested() {
        return model.type() instanceof Type.Nested nested
                ? Optional.of(schemas.apply(nested.schema()))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return item != null ? "list(" + item + ")" : enumName().orElse(model.typeName());
    }
}
