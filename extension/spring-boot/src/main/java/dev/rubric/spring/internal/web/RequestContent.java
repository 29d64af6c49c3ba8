package dev.rubric.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.util.unit.DataSize;

/** A request's content, read within a limit. A request with no content type is a form of its query parameters. */
public final class RequestContent {
    private static final List<MediaType> JSON =
            List.of(MediaType.APPLICATION_JSON, new MediaType("application", "*+json"));
    private static final List<MediaType> FORMS =
            List.of(MediaType.APPLICATION_FORM_URLENCODED, MediaType.MULTIPART_FORM_DATA);

    private final HttpServletRequest request;
    private final int limit;
    private final MediaType type;

    public RequestContent(HttpServletRequest request, DataSize limit) {
        this.request = request;
        this.limit = (int) Math.min(limit.toBytes(), Integer.MAX_VALUE - 16);
        this.type = typeOf(request);
    }

    private static MediaType typeOf(HttpServletRequest request) {
        boolean hasContent =
                request.getContentLengthLong() > 0 || request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null;
        String declared = request.getContentType();
        // Some clients send a content type with every request.
        if (!hasContent && (declared == null || List.of("GET", "HEAD", "DELETE").contains(request.getMethod()))) {
            return MediaType.APPLICATION_FORM_URLENCODED;
        }
        try {
            return declared == null ? MediaType.APPLICATION_OCTET_STREAM : MediaType.parseMediaType(declared);
        } catch (InvalidMediaTypeException unreadable) {
            return MediaType.APPLICATION_OCTET_STREAM;
        }
    }

    public boolean isJson() {
        return JSON.stream().anyMatch(json -> json.includes(type));
    }

    public String json() {
        if (!isJson()) {
            throw unsupported("application/json");
        } else if (request.getContentLengthLong() > limit) {
            throw tooLarge();
        }
        Charset charset = requireNonNullElse(type.getCharset(), StandardCharsets.UTF_8);
        try {
            byte[] bytes = request.getInputStream().readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw tooLarge();
            }
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException notText) {
            throw new BodyRefused(
                    HttpStatus.BAD_REQUEST, ErrorCodes.TYPE, "The request body is not valid " + charset.name());
        } catch (IOException cutShort) {
            throw new BodyRefused(
                    HttpStatus.BAD_REQUEST, ErrorCodes.TYPE, "The request body could not be read completely");
        }
    }

    /** The form's parameters; for another content type, a refusal that names those that would do. */
    public Map<String, String[]> form(String acceptable) {
        if (FORMS.stream().noneMatch(form -> form.includes(type))) {
            throw unsupported(acceptable);
        } else if (MediaType.APPLICATION_FORM_URLENCODED.includes(type) && request.getContentLengthLong() > limit) {
            throw tooLarge();
        }
        Map<String, String[]> parameters = parameters();
        // A chunked form has no length to go by, and a multipart one's includes its files.
        if (parameters.values().stream()
                        .flatMap(Stream::of)
                        .mapToLong(String::length)
                        .sum()
                > limit) {
            throw tooLarge();
        }
        return parameters;
    }

    private Map<String, String[]> parameters() {
        try {
            return request.getParameterMap();
        } catch (IllegalStateException refusedByServer) {
            // Tomcat's exception says which status it stands for, and no interface does.
            BeanWrapper refusal = PropertyAccessorFactory.forBeanPropertyAccess(refusedByServer);
            if (refusal.isReadableProperty("errorCode")
                    && Objects.equals(refusal.getPropertyValue("errorCode"), HttpStatus.CONTENT_TOO_LARGE.value())) {
                throw new BodyRefused(
                        HttpStatus.CONTENT_TOO_LARGE,
                        ErrorCodes.MAX_LENGTH,
                        "The form is larger than the server allows");
            }
            throw new BodyRefused(
                    HttpStatus.BAD_REQUEST, ErrorCodes.TYPE, "The form is not well-formed, or has too many fields");
        }
    }

    private RuntimeException tooLarge() {
        return new BodyRefused(
                HttpStatus.CONTENT_TOO_LARGE,
                ErrorCodes.MAX_LENGTH,
                "The request body is larger than the limit of " + limit + " bytes");
    }

    private static RuntimeException unsupported(String acceptable) {
        return new BodyRefused(
                HttpStatus.UNSUPPORTED_MEDIA_TYPE, ErrorCodes.TYPE, "The request's Content-Type must be " + acceptable);
    }
}
