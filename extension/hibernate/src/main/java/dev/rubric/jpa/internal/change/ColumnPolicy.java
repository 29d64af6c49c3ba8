package dev.rubric.jpa.internal.change;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.TableSpec;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A rule about columns that Rubric keeps for a schema: what it stamps, what may be written, which rows are visible. */
interface ColumnPolicy {
    /** The policy as it holds for one caller's write. */
    default ColumnPolicy forCaller(WriteCaller caller) {
        return this;
    }

    /** The record as hooks and rules are to see it. Admitting it again changes nothing. */
    default ArrayRecord admit(ArrayRecord record) {
        return record;
    }

    /** Completes the values of a new row. */
    default void fill(@Nullable Object[] row, RowInput input, Instant now) {}

    /** Adds to what a write asks of a stored row. */
    default void amend(RowPatch patch, WriteKind kind, Instant now) {}

    /** The values that a stored row must have for this kind of write to see it. */
    default List<RowPatch.FieldValue> visibility(WriteKind kind) {
        return List.of();
    }

    /** The policies of a table beside its tenant, in the order in which they apply. */
    static List<ColumnPolicy> of(TableSpec table) {
        return Stream.of(
                        table.column(Role.GENERATED_KEY)
                                .filter(column -> column.generation() == TableSpec.Generation.JAVA)
                                .map(column -> new JavaKeyPolicy(column.field())),
                        table.column(Role.CREATED_AT)
                                .flatMap(created -> table.column(Role.UPDATED_AT)
                                        .map(updated -> new TimestampPolicy(
                                                TableLayout.index(created), TableLayout.index(updated)))),
                        table.column(Role.CREATED_BY)
                                .flatMap(created -> table.column(Role.UPDATED_BY)
                                        .map(updated -> new AuthorPolicy(
                                                TableLayout.index(created), TableLayout.index(updated), null))),
                        table.column(Role.DELETED_AT).map(column -> new SoftDeletePolicy(TableLayout.index(column))),
                        table.column(Role.VERSION).map(column -> new VersionPolicy(TableLayout.index(column))))
                .<ColumnPolicy>flatMap(Optional::stream)
                .toList();
    }
}
