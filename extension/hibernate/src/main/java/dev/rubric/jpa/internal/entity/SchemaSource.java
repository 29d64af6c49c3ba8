package dev.rubric.jpa.internal.entity;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Loads the schemas that a unit's {@value Records#SCHEMAS} property names. */
public final class SchemaSource {
    private SchemaSource() {}

    static Schemas load(@Nullable Object setting, ClassLoader loader) {
        if (setting instanceof Schemas schemas) {
            return schemas;
        } else if (setting == null) {
            return Schemas.builder().classpath("schemas", loader).build();
        } else if (setting instanceof Path path) {
            return Schemas.load(path);
        } else if (setting instanceof String places) {
            Schemas.Builder builder = Schemas.builder();
            addPlaces(builder, List.of(places.split(",")), loader);
            return builder.build();
        }
        throw new IllegalArgumentException(
                Records.SCHEMAS + " holds a " + setting.getClass().getName()
                        + "; give it a Schemas value, a Path, or places such as \"classpath:schemas, file:more\"");
    }

    /** A place is {@code classpath:name} or {@code file:path}; a bare one is on the class path if it is found there. */
    public static void addPlaces(Schemas.Builder builder, List<String> places, ClassLoader loader) {
        places.stream()
                .map(String::strip)
                .filter(place -> !place.isEmpty())
                .forEach(place -> add(builder, place, loader));
    }

    private static void add(Schemas.Builder builder, String place, ClassLoader loader) {
        if (place.startsWith("classpath:")) {
            builder.classpath(place.substring("classpath:".length()), loader);
        } else if (place.startsWith("file:")) {
            builder.path(Path.of(place.substring("file:".length())));
        } else if (loader.getResource(place) != null) {
            builder.classpath(place, loader);
        } else {
            builder.path(Path.of(place));
        }
    }
}
