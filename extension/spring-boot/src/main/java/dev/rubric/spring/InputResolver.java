package dev.rubric.spring;

import static java.util.Objects.requireNonNull;

import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.UncastValue;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        Body body = new Body(request, limit);
        return switch (input.kind()) {
            case FORM ->
                Form.of(input.schema())
                        .submit(body.form(MediaType.APPLICATION_FORM_URLENCODED_VALUE))
                        .withLocale(Language.of(request, schemas));
            case TABLE -> table(input, body.json());
            case RECORD, TYPED ->
                input.view((body.isJson() ? fromJson(input, body.json()) : fromForm(input, body)).orThrow());
        };
    }

    private static ArrayRecord fromJson(InputParameter input, String json) {
        CompiledSchema schema = input.schema();
        return schema.request(Json.readRow(json, schema.schemas().settings().limits()))
                .validateNow(input.partial());
    }

    private static ArrayRecord fromForm(InputParameter input, Body body) {
        Map<String, Object> parameters =
                new HashMap<>(body.form("application/json or application/x-www-form-urlencoded"));
        if (!input.partial()) {
            return ArrayRecord.of(Form.of(input.schema()).submit(parameters).record());
        }
        // In a patch, a box that is not mentioned is not unticked.
        parameters.put(
                "_keep",
                input.schema().fields().stream()
                        .filter(field ->
                                !parameters.containsKey(field) && !parameters.containsKey(Names.snakeCase(field)))
                        .toList());
        return ArrayRecord.of(Form.of(input.schema()).submit(parameters).record())
                .validateNow(true);
    }

    private static RecordTable table(InputParameter input, String json) {
        CompiledSchema schema = input.schema();
        Object parsed = Json.read(json, schema.schemas().settings().limits());
        if (!(parsed instanceof List<?> rows)) {
            BrokenRule brokenRule =
                    parsed instanceof UncastValue uncast ? uncast.brokenRule() : BrokenRule.type("list");
            throw new InvalidRecordException(schema.name(), List.of(schema.fieldError("", brokenRule, null)));
        }
        List<ArrayRecord> records = new ArrayList<>();
        List<FieldError> errors = new ArrayList<>();
        for (int row = 0; row < rows.size() && errors.size() < MOST_ERRORS; row++) {
            ArrayRecord record = schema.request(rows.get(row)).validateNow(input.partial());
            records.add(record);
            for (FieldError error : record.fieldErrors()) {
                errors.add(error.atRow(row));
            }
        }
        if (!errors.isEmpty()) {
            throw new InvalidRecordException(schema.name(), errors);
        }
        return schema.table(records);
    }
}
