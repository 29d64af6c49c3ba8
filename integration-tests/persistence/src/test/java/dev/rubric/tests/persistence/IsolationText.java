package dev.rubric.tests.persistence;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordEntity;
import jakarta.persistence.EntityNotFoundException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Results and failures as text, so that those of two runs can be compared. */
final class IsolationText {
    private IsolationText() {}

    static String of(@Nullable Object seen) {
        if (seen instanceof SchemaRecord record) {
            return record.toJson().replaceAll("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z", "some time");
        } else if (seen instanceof RecordEntity entity) {
            return of(entity.toRecord());
        } else if (seen instanceof Optional<?> optional) {
            return of(optional.orElse(null));
        } else if (seen instanceof Object[] columns) {
            return of(Arrays.asList(columns));
        } else if (seen instanceof Collection<?> items) {
            return items.stream().map(IsolationText::of).toList().toString();
        }
        return String.valueOf(seen);
    }

    /** For a result whose order is the database's choice. */
    static String unordered(@Nullable Object seen) {
        return seen instanceof Collection<?> items
                ? items.stream().map(IsolationText::of).sorted().toList().toString()
                : of(seen);
    }

    /** A proxy of a soft-deleted row throws when it is read. */
    static String orFailure(Supplier<String> read) {
        try {
            return read.get();
        } catch (EntityNotFoundException gone) {
            return "not found";
        }
    }

    static List<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    }

    /** What a program acts on, which does not depend on the names and columns of constraints. */
    static String kind(Throwable failure) {
        return causes(failure).stream()
                .filter(InvalidRecordException.class::isInstance)
                .map(refusal -> refusal.getMessage() + ((InvalidRecordException) refusal).explain())
                .findFirst()
                .orElse(failure.getClass().getSimpleName());
    }

    /** Every message, but for the hash codes of objects. */
    static String messages(Throwable failure) {
        return causes(failure).toString().replaceAll("@[0-9a-f]{5,8}\\b", "");
    }
}
