package dev.rubric.spring;

import static java.util.Objects.requireNonNull;

import dev.rubric.FieldDescriptor;
import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.forms.Form;
import dev.rubric.internal.bridge.NameForms;
import dev.rubric.internal.bridge.RecordAccess;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.internal.bridge.UncastValues;
import dev.rubric.internal.bridge.ValueReader;
import dev.rubric.spring.internal.web.RequestContent;
import dev.rubric.spring.internal.web.RequestLanguage;
import dev.rubric.spring.internal.web.UnmentionedFields;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;

/** Supplies {@link Input} parameters. */
final class InputResolver implements HandlerMethodArgumentResolver {
    private static final int MOST_ERRORS = 1000;

    private final Schemas schemas;
    private final DataSize limit;

    InputResolver(Schemas schemas, DataSize limit) {
        this.schemas = schemas;
        this.limit = limit;
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(Input.class);
    }

    @Override
    public Object resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer container,
            NativeWebRequest webRequest,
            @Nullable WebDataBinderFactory binders) {
        InputParameter input = InputParameter.of(parameter, schemas);
        HttpServletRequest request = requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
        RequestContent body = new RequestContent(request, limit);
        return switch (input.kind()) {
            case FORM ->
                inLanguageOf(
                        request,
                        Form.of(input.schema()).submit(body.form(MediaType.APPLICATION_FORM_URLENCODED_VALUE)));
            case TABLE -> table(input, body.json());
            case RECORD, TYPED ->
                input.view(RecordAccess.orThrow(body.isJson() ? fromJson(input, body.json()) : fromForm(input, body)));
        };
    }

    private Form inLanguageOf(HttpServletRequest request, Form form) {
        Schema schema = form.record().schema();
        return form.withLocale(RequestLanguage.of(
                request,
                schemas,
                locale -> Stream.concat(
                                schema.fields().stream().map(field -> SchemaAccess.title(schema, field, locale)),
                                form.record().errorList().stream().map(error -> error.message(locale)))
                        .toList()));
    }

    private static SchemaRecord fromJson(InputParameter input, String json) {
        return validated(input, new ValueReader(input.schema()).jsonRow(json));
    }

    private static SchemaRecord validated(InputParameter input, @Nullable Object parsed) {
        return RecordAccess.validateNow(RecordAccess.fromRequest(input.schema(), parsed), input.partial());
    }

    private static SchemaRecord fromForm(InputParameter input, RequestContent body) {
        Map<String, Object> parameters =
                new HashMap<>(body.form("application/json or application/x-www-form-urlencoded"));
        if (!input.partial()) {
            return Form.of(input.schema()).submit(parameters).record();
        }
        // In a patch, a box that is not mentioned is not unticked.
        parameters.put("_keep", UnmentionedFields.of(input.schema().descriptor(), parameters.keySet()));
        SchemaRecord patch = Form.of(input.schema()).submit(parameters).record();
        // Nor is a blank left for the database to fill.
        Map<String, @Nullable Object> cleared = new HashMap<>();
        input.schema().descriptor().fields().stream()
                .filter(field -> field.isFilledByDatabase() && !field.isReadOnly() && !patch.isSupplied(field.name()))
                .map(FieldDescriptor::name)
                .filter(field -> isMentioned(field, parameters))
                .forEach(field -> cleared.put(field, null));
        return RecordAccess.validateNow(cleared.isEmpty() ? patch : RecordAccess.merge(patch, cleared), true);
    }

    private static boolean isMentioned(String field, Map<String, Object> parameters) {
        return parameters.containsKey(field) || parameters.containsKey(NameForms.snakeCase(field));
    }

    private static RecordTable table(InputParameter input, String json) {
        Schema schema = input.schema();
        Object parsed = new ValueReader(schema).json(json);
        if (!(parsed instanceof List<?> rows)) {
            Object uncast = parsed != null && UncastValues.isUncast(parsed) ? parsed : UncastValues.notA("list", null);
            throw new InvalidRecordException(schema.name(), List.of(UncastValues.error(schema, uncast)));
        }
        List<SchemaRecord> records = new ArrayList<>();
        List<ValidationError> errors = new ArrayList<>();
        for (int row = 0; row < rows.size() && errors.size() < MOST_ERRORS; row++) {
            SchemaRecord record = validated(input, rows.get(row));
            records.add(record);
            errors.addAll(RecordAccess.errorsAtRow(record, row));
        }
        if (!errors.isEmpty()) {
            throw new InvalidRecordException(schema.name(), errors);
        }
        return schema.table(records);
    }
}
