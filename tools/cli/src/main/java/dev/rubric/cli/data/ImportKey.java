package dev.rubric.cli.data;

import dev.rubric.SchemaRecord;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.files.RecordReader;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The key by which an import matches rows. A row that lacks part of it matches nothing, which must not go unsaid. */
final class ImportKey {
    private final List<String> names;
    private final boolean update;

    /** As they do under {@code nulls: equal}. */
    private final boolean blanksMatch;

    /** The fields that the file must fill. */
    private final List<CompiledField> needed;

    /** The tenant field, where each row must give it. */
    private final Optional<String> tenantColumn;

    /** By row, so that a second pass over the file counts none twice. */
    private final BitSet blankRows = new BitSet();

    /** With no field in {@code on}, the primary key. */
    ImportKey(CompiledSchema schema, List<String> on, boolean update, boolean asStored, boolean allTenants) {
        this.names = on.isEmpty() ? schema.model().requireEntity().key() : uniqueKey(schema, on);
        this.update = update;
        boolean mayGenerate = on.isEmpty() && !update;
        this.needed = names.stream()
                .map(schema::field)
                .filter(field -> !isTenant(field))
                .filter(field -> asStored || (field.model().defaultValue() == null && !field.hasTransform()))
                .filter(field -> !mayGenerate || !field.model().mayBeGenerated())
                .toList();
        this.tenantColumn = schema.compiledFields().stream()
                .filter(field -> allTenants && isTenant(field))
                .map(CompiledField::name)
                .findFirst();
        this.blanksMatch = TableSpec.of(schema).uniqueKeys().stream()
                .anyMatch(key -> key.nullsEqual() && fieldsOf(key).equals(Set.copyOf(names)));
    }

    private static Set<String> fieldsOf(TableSpec.Key key) {
        return key.columns().stream()
                .map(TableSpec.Column::field)
                .filter(field -> !isTenant(field))
                .map(CompiledField::name)
                .collect(Collectors.toSet());
    }

    private static boolean isTenant(CompiledField field) {
        return field.model().role() == FieldModel.Role.TENANT;
    }

    private static List<String> uniqueKey(CompiledSchema schema, List<String> on) {
        EntityModel entity = schema.model().requireEntity();
        // A key is named without the tenant, which it has anyway.
        List<String> fields = on.stream()
                .map(field -> schema.field(field.strip()))
                .filter(field -> on.size() == 1 || !isTenant(field))
                .map(CompiledField::name)
                .toList();
        List<List<String>> keys = Stream.concat(
                        Stream.of(entity.key()), entity.uniqueKeys().stream().map(EntityModel.UniqueKey::fields))
                .toList();
        if (keys.stream().noneMatch(key -> key.size() == fields.size() && fields.containsAll(key))) {
            throw new CommandFailure(
                    ExitStatus.WRONG_CALL,
                    String.join(",", fields) + " is not a unique key of " + schema.name() + "; use "
                            + keys.stream()
                                    .map(key -> "--on " + String.join(",", key))
                                    .collect(Collectors.joining(" or ")));
        }
        return fields;
    }

    List<String> names() {
        return names;
    }

    /** JSON has no header, so it is read until each field has come up, which is mostly in the first row. */
    void requireColumns(RecordReader reader, Path file) {
        boolean hasHeader = !reader.fields().isEmpty();
        if (hasHeader && tenantColumn.isPresent() && !reader.fields().contains(tenantColumn.get())) {
            throw new CommandFailure(
                    ExitStatus.REFUSED,
                    file + ": the header lacks the column " + tenantColumn.get()
                            + ", from which --all-tenants takes each row's tenant; add it, or give --tenant VALUE");
        } else if (!hasHeader) {
            for (Iterator<SchemaRecord> rows = reader.iterator();
                    !missing(reader).isEmpty() && rows.hasNext(); ) {
                rows.next();
            }
        }
        String missing = missing(reader);
        // With no field at all, the file has no row, or only rows that fail for a reason of their own.
        if (!missing.isEmpty() && !reader.fields().isEmpty()) {
            throw new CommandFailure(
                    ExitStatus.REFUSED,
                    file + (hasHeader ? ": the header lacks the required column " : ": no record has the key ")
                            + missing
                            + ", by which " + (update ? "--update" : "the import")
                            + " finds each row; add it, or name another unique key with --on."
                            + " If the file has it under another name, give --map \"Header=field\"");
        }
    }

    private String missing(RecordReader reader) {
        List<String> given = reader.fields();
        return needed.stream()
                .map(CompiledField::name)
                .filter(name -> !given.contains(name))
                .collect(Collectors.joining(", "));
    }

    /** The same rows, of which it notes those with a blank in the key. */
    Iterable<SchemaRecord> watch(RecordReader reader) {
        return () -> new Iterator<>() {
            private final Iterator<SchemaRecord> rows = reader.iterator();
            private int row;

            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public SchemaRecord next() {
                ArrayRecord record = ArrayRecord.of(rows.next());
                for (CompiledField field : needed) {
                    if (record.slot(field.index()) == null) {
                        blankRows.set(row);
                    }
                }
                row++;
                return record;
            }
        };
    }

    void noteRejected(int row) {
        blankRows.clear(row);
    }

    void warnOfBlanks(CommandCall call, RecordReader reader, Path file) {
        int count = blankRows.cardinality();
        if (count > 0 && !blanksMatch) {
            call.warn(file + ": the key " + String.join(",", names) + " has a blank in " + RowReport.rows(count)
                    + (count == 1 ? ", on line " : ", the first on line ") + reader.line(blankRows.nextSetBit(0))
                    + "; such a row matches no stored row, so each import adds it again."
                    + " Fill in the key, or give its field a default");
        }
    }
}
