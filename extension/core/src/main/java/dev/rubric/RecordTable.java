package dev.rubric;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * An immutable list of records of one schema.
 *
 * <pre>{@code
 * RecordTable rows = customer.table(listOfMaps).validate();
 * rows.errors().forEach(error -> log(error.row(), error.field(), error.code()));
 * }</pre>
 */
public interface RecordTable extends List<SchemaRecord>, Serializable {
    Schema schema();

    RecordTable validate();

    /** As {@link #validate}, for a schema that has an asynchronous rule. */
    CompletableFuture<RecordTable> validateAsync();

    /** Whether every row is valid. */
    boolean isValid();

    /** The errors of every row, each with its zero-based {@link ValidationError#row}. */
    List<ValidationError> errors();

    /** The rows that pass. Rows not yet validated are validated first. */
    RecordTable validRows();

    /** The rows that fail. Rows not yet validated are validated first. */
    RecordTable invalidRows();
}
