package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.rubric.FieldDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.value.Settings;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The public face of a {@link FieldModel}. */
public final class FieldDescription extends ValueDescription implements FieldDescriptor {
    private final FieldModel model;
    private final Role role;
    private final @Nullable CompiledField compiled;

    /** With no compiled field it stands for several fields, or for a whole record, and has no default. */
    FieldDescription(
            FieldModel model,
            @Nullable CompiledField compiled,
            Function<String, SchemaDescriptor> schemas,
            Settings settings) {
        super(model.value(), schemas, settings);
        this.model = model;
        this.role = Role.valueOf(model.role().name());
        this.compiled = compiled;
    }

    public CompiledField compiled() {
        return requireNonNull(compiled);
    }

    @Override
    public String name() {
        return model.name();
    }

    @Override
    public String title() {
        return model.title();
    }

    @Override
    public boolean isRequired() {
        return model.required();
    }

    @Override
    public boolean isReadOnly() {
        return model.readOnly();
    }

    @Override
    public boolean isHidden() {
        return model.hidden();
    }

    @Override
    public Role role() {
        return role;
    }

    @Override
    public boolean hasDefault() {
        return model.defaultValue() != null;
    }

    @Override
    public boolean isFilledByDatabase() {
        return model.isFilledByDatabase();
    }

    @Override
    public boolean isGenerated() {
        return model.isGenerated();
    }

    @Override
    public boolean ignoresCase() {
        return model.traits().ignoreCase();
    }

    @Override
    public boolean defaultsToNow() {
        return model.defaultValue() == FieldModel.Default.NOW;
    }

    @Override
    public Optional<Object> defaultValue() {
        return Optional.ofNullable(compiled).map(field -> field.shown(field.defaultValue()));
    }

    @Override
    public String column() {
        return model.column();
    }

    @Override
    public Map<String, @Nullable Object> metadata() {
        return Collections.unmodifiableMap(model.metadata());
    }

    @Override
    public String toString() {
        return name() + ": " + super.toString();
    }
}
