package dev.rubric.spring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.FieldDescriptor;
import dev.rubric.Schemas;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.SchemaAccess;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOperationComponentsCustomizer;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.method.HandlerMethod;

/** Describes {@link Input} and {@link Output} to springdoc, with the JSON Schema that core derives. */
final class OpenApiOperations implements GlobalOperationComponentsCustomizer {
    private static final String PROBLEM = "RecordProblem";
    private static final String PROBLEM_SCHEMA = """
            {"type": "object", "description": "An RFC 9457 problem.", "required": ["status", "errors"], "properties": {
              "type": {"type": "string"}, "title": {"type": "string"}, "status": {"type": "integer"},
              "detail": {"type": "string"}, "instance": {"type": "string"},
              "errors": {"type": "array", "items": {"type": "object", "required": ["field", "code", "message"], "properties": {
                "field": {"type": "string"}, "code": {"type": "string"}, "message": {"type": "string"}, "row": {"type": "integer"}}}}}}
            """;

    private final Schemas schemas;

    OpenApiOperations(Schemas schemas) {
        this.schemas = schemas;
        // Else springdoc takes the parameter for a query parameter, and describes its Java type.
        SpringDocUtils.getConfig().addAnnotationsToIgnore(Input.class);
    }

    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        return operation;
    }

    @Override
    public Operation customize(Operation operation, Components components, HandlerMethod handler) {
        if (operation.getResponses() == null) {
            operation.setResponses(new ApiResponses());
        }
        describeOutput(operation, components, handler);
        RequestMapping mapping = handler.getMethodAnnotation(RequestMapping.class);
        boolean query = mapping != null && List.of(mapping.method()).equals(List.of(RequestMethod.GET));
        for (InputParameter input : InputParameter.allOf(handler, schemas)) {
            Schema<?> whole = define(input.schema().name(), components);
            if (query) {
                describeQuery(operation, input, whole);
            } else {
                describeBody(operation, input);
            }
            components.addSchemas(PROBLEM, parse(PROBLEM_SCHEMA));
            addProblem(operation, "400", "The request is malformed or breaks a rule");
            describeTenant(operation, components, input.schema().name());
            if (!query) {
                addProblem(operation, "409", "A unique value is taken, or the version is stale");
                addProblem(operation, "413", "The body is too large");
            }
        }
        return operation;
    }

    private void describeTenant(Operation operation, Components components, String name) {
        if (schemas.get(name)
                .descriptor()
                .findField(FieldDescriptor.Role.TENANT)
                .isPresent()) {
            components.addSchemas(PROBLEM, parse(PROBLEM_SCHEMA));
            addProblem(operation, "403", "The request has no tenant");
        }
    }

    private void describeBody(Operation operation, InputParameter input) {
        Object one = input.partial()
                ? patch(input.schema().name())
                : reference(input.schema().name());
        Object body = input.kind() == InputParameter.Kind.TABLE ? arrayOf(one) : one;
        Content content = new Content();
        if (input.kind() != InputParameter.Kind.FORM) {
            content.addMediaType("application/json", new MediaType().schema(schema(body)));
        }
        if (input.kind() != InputParameter.Kind.TABLE) {
            content.addMediaType("application/x-www-form-urlencoded", new MediaType().schema(schema(body)));
        }
        RequestBody declared = requireNonNullElse(operation.getRequestBody(), new RequestBody());
        operation.setRequestBody(declared.required(true).content(content));
    }

    private static void describeQuery(Operation operation, InputParameter input, Schema<?> whole) {
        List<String> required = input.partial() || whole.getRequired() == null ? List.of() : whole.getRequired();
        input.schema().descriptor().fields().stream()
                .filter(field -> !field.isReadOnly())
                .forEach(field -> operation.addParametersItem(new QueryParameter()
                        .name(field.name())
                        .required(required.contains(field.name()))
                        .schema(whole.getProperties().get(field.name()))));
    }

    private void describeOutput(Operation operation, Components components, HandlerMethod handler) {
        ResolvableType type = ResolvableType.forMethodParameter(handler.getReturnType());
        if (HttpEntity.class.isAssignableFrom(type.toClass()) || type.toClass() == Optional.class) {
            type = type.getGeneric();
        }
        boolean page = isPage(type.toClass());
        boolean many = Iterable.class.isAssignableFrom(type.toClass());
        Class<?> item = (many ? type.as(Iterable.class).getGeneric() : page ? type.getGeneric() : type).toClass();
        Output output = handler.getMethodAnnotation(Output.class);
        if (output == null && !InputParameter.isTyped(item)) {
            return;
        }
        String name = output == null ? item.getSimpleName() : output.value();
        define(name, components);
        describeTenant(operation, components, name);
        Object body = page
                ? Map.of("type", "object", "properties", pageOf(name, type.toClass()))
                : many ? arrayOf(reference(name)) : reference(name);
        operation.getResponses().forEach((status, response) -> {
            if (status.startsWith("2") && !status.equals("204")) {
                response.setContent(
                        new Content().addMediaType("application/json", new MediaType().schema(schema(body))));
            }
        });
    }

    /** Only a {@code PagedModel} has a form that Spring Data keeps stable. */
    private static Map<String, Object> pageOf(String name, Class<?> type) {
        Map<String, Object> properties = new LinkedHashMap<>(Map.of("content", arrayOf(reference(name))));
        if (type.getSimpleName().equals("PagedModel")) {
            Map<String, Object> counts = new LinkedHashMap<>();
            List.of("size", "number", "totalElements", "totalPages")
                    .forEach(count -> counts.put(count, Map.of("type", "integer")));
            properties.put("page", Map.of("type", "object", "properties", counts));
        }
        return properties;
    }

    /** By name, since Spring Data is optional. */
    private static boolean isPage(Class<?> type) {
        return List.of(
                        "org.springframework.data.domain.Slice",
                        "org.springframework.data.domain.Page",
                        "org.springframework.data.web.PagedModel")
                .contains(type.getName());
    }

    /** Adds a schema, and all that it holds, to the components. */
    private Schema<?> define(String name, Components components) {
        SchemaAccess.components(schemas, name).forEach((held, json) -> components.addSchemas(held, schema(json)));
        return requireNonNull(components.getSchemas().get(name));
    }

    /** The schema with nothing required and no defaults, which a generated client would otherwise send. */
    private Map<Object, Object> patch(String name) {
        Map<Object, Object> json = new LinkedHashMap<>((Map<?, ?>)
                requireNonNull(SchemaAccess.components(schemas, name).get(name)));
        if (!json.containsKey("oneOf") && json.get("properties") instanceof Map<?, ?> declared) {
            Map<Object, Object> properties = new LinkedHashMap<>();
            declared.forEach((field, property) -> {
                Map<Object, Object> bare = new LinkedHashMap<>((Map<?, ?>) property);
                bare.remove("default");
                properties.put(field, bare);
            });
            json.putAll(Map.of("title", name + "Patch", "properties", properties));
            json.remove("required");
        }
        return json;
    }

    private static void addProblem(Operation operation, String status, String description) {
        Content content = new Content()
                .addMediaType("application/problem+json", new MediaType().schema(schema(reference(PROBLEM))));
        operation
                .getResponses()
                .putIfAbsent(status, new ApiResponse().description(description).content(content));
    }

    private static Map<String, Object> reference(String name) {
        return Map.of("$ref", Components.COMPONENTS_SCHEMAS_REF + name);
    }

    private static Map<String, Object> arrayOf(Object item) {
        return Map.of("type", "array", "items", item);
    }

    private static Schema<?> schema(@Nullable Object json) {
        return parse(CanonicalValues.json(json));
    }

    private static Schema<?> parse(String json) {
        try {
            return Json31.mapper().readValue(json, Schema.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
