package dev.rubric.internal.engine;

import dev.rubric.ValidationError;
import dev.rubric.internal.message.FieldError;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The side of a record that tells what validation found. */
abstract sealed class RecordErrors extends RecordMap permits ArrayRecord {
    RecordErrors(CompiledSchema schema, FieldSlots slots, RecordVerdict verdict) {
        super(schema, slots, verdict);
    }

    public List<FieldError> fieldErrors() {
        return verdict().errors();
    }

    /** The errors that the application added, which refuse a write. */
    public List<FieldError> addedErrors() {
        return verdict().added();
    }

    /** The errors of the supplied fields by their own rules, with no rule of the whole record run. */
    public List<FieldError> suppliedFieldErrors() {
        if (unreadable()) {
            return fieldErrors();
        }
        List<FieldError> errors = new ArrayList<>();
        schema().compiledFields().stream()
                .filter(field -> isSupplied(field.index()))
                .forEach(field -> field.check(slot(field.index()), errors));
        return RecordVerdict.failed(errors, false).adding(verdict().added()).errors();
    }

    @Override
    public boolean isValid() {
        return verdict().validated() && verdict().errors().isEmpty();
    }

    @Override
    public Map<String, ValidationError> errors() {
        Map<String, ValidationError> errors = new LinkedHashMap<>();
        verdict().errors().forEach(error -> errors.putIfAbsent(error.field(), error));
        return Collections.unmodifiableMap(errors);
    }

    @Override
    public List<ValidationError> errorList() {
        return List.copyOf(verdict().errors());
    }

    @Override
    public List<ValidationError> warnings() {
        return List.copyOf(verdict().warnings());
    }

    private Optional<FieldError> errorAt(String path) {
        String place = schema().canonicalPath(path);
        return verdict().errors().stream()
                .filter(error -> error.field().equals(place))
                .findFirst();
    }

    @Override
    public boolean hasError(String path) {
        return errorAt(path).isPresent();
    }

    @Override
    public @Nullable String error(String path) {
        return errorAt(path).map(FieldError::message).orElse(null);
    }

    @Override
    public @Nullable String errorCode(String path) {
        return errorAt(path).map(FieldError::code).orElse(null);
    }
}
