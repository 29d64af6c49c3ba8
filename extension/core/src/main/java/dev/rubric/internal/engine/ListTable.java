package dev.rubric.internal.engine;

import com.fasterxml.jackson.annotation.JsonRootName;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table: a list of records of one schema. */
@JsonRootName("records")
public final class ListTable extends AbstractList<SchemaRecord> implements RecordTable, RandomAccess {
    private static final long serialVersionUID = 1;

    private final CompiledSchema schema;
    private final List<ArrayRecord> rows;

    /** Takes the list over. */
    public ListTable(CompiledSchema schema, List<ArrayRecord> rows) {
        this.schema = schema;
        this.rows = rows;
    }

    @Override
    public CompiledSchema schema() {
        return schema;
    }

    @Override
    public ArrayRecord get(int index) {
        return rows.get(index);
    }

    @Override
    public int size() {
        return rows.size();
    }

    @Override
    public RecordTable validate() {
        schema.requireSync();
        return of(rows.stream().map(ArrayRecord::validate));
    }

    @Override
    public CompletableFuture<RecordTable> validateAsync() {
        List<CompletableFuture<SchemaRecord>> answers =
                rows.stream().map(ArrayRecord::validateAsync).toList();
        return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> of(answers.stream().map(answer -> ArrayRecord.of(answer.join()))));
    }

    @Override
    public boolean isValid() {
        return rows.stream().allMatch(ArrayRecord::isValid);
    }

    @Override
    public List<ValidationError> errors() {
        return IntStream.range(0, rows.size())
                .boxed()
                .<ValidationError>flatMap(
                        row -> rows.get(row).fieldErrors().stream().map(error -> error.atRow(row)))
                .toList();
    }

    @Override
    public RecordTable validRows() {
        return of(judged().filter(ArrayRecord::isValid));
    }

    @Override
    public RecordTable invalidRows() {
        return of(judged().filter(row -> !row.isValid()));
    }

    private Stream<ArrayRecord> judged() {
        return rows.stream().map(row -> {
            if (row.verdict().validated() || !row.fieldErrors().isEmpty()) {
                return row;
            }
            schema.requireSync();
            return row.validate();
        });
    }

    private RecordTable of(Stream<ArrayRecord> records) {
        return new ListTable(schema, records.toList());
    }

    private Object writeReplace() throws ObjectStreamException {
        return new SerialForm(this);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
