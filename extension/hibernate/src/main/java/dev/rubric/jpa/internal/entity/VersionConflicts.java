package dev.rubric.jpa.internal.entity;

import dev.rubric.ErrorCodes;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.MessageAccess;
import dev.rubric.internal.bridge.WriteRefusals;
import dev.rubric.jpa.internal.change.StaleWrite;
import java.util.List;
import org.hibernate.StaleObjectStateException;
import org.hibernate.dialect.lock.OptimisticEntityLockException;

/** The version conflicts of records, and those that Hibernate finds when it flushes, merges or locks a schema's entity. */
public final class VersionConflicts implements WriteRefusals.Conflicts {
    @Override
    public List<? extends ValidationError> errorsOf(Throwable failure, Schemas schemas) {
        if (failure instanceof StaleWrite stale) {
            return stale.errors();
        }
        boolean ofSchema = (failure instanceof StaleObjectStateException row
                        && String.valueOf(row.getEntityName()).startsWith(EntityMapping.PACKAGE))
                || (failure instanceof OptimisticEntityLockException lock
                        && lock.getEntity() instanceof GeneratedEntity);
        return ofSchema ? List.of(MessageAccess.error(schemas, "version", ErrorCodes.STALE)) : List.of();
    }
}
