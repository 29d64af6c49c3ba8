package dev.rubric.jpa.internal.change;

import dev.rubric.internal.table.TableSpec;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns of a table that the database fills: by a sequence, by a default, or as generated columns. */
public final class FilledColumns {
    private final TableSpec table;
    private final boolean hasTenants;
    private final List<TableSpec.Column> filled;
    private final BitSet everyField = new BitSet();
    private final BitSet generated = new BitSet();
    private final BitSet sequenced = new BitSet();
    private final BitSet defaulted = new BitSet();

    FilledColumns(TableSpec table) {
        this.table = table;
        this.hasTenants = table.tenant().isPresent();
        for (TableSpec.Column column : table.columns()) {
            int field = TableLayout.index(column);
            everyField.set(field);
            if (column.field().model().isGenerated()) {
                generated.set(field);
            } else if (column.generation() == TableSpec.Generation.IDENTITY
                    || column.generation() == TableSpec.Generation.SERIAL) {
                sequenced.set(field);
            } else if (column.field().model().isFilledByDatabase()) {
                defaulted.set(field);
            }
        }
        this.filled = table.columns().stream()
                .filter(column -> has(TableLayout.index(column)))
                .toList();
    }

    public List<TableSpec.Column> columns() {
        return filled;
    }

    public boolean has(int field) {
        return generated.get(field) || sequenced.get(field) || defaulted.get(field);
    }

    public boolean hasSequence(int field) {
        return sequenced.get(field);
    }

    /**
     * Whether the field's sequence has to be moved past this given number. Tenants share it, so none may move it so far
     * that it runs out, or gives the others numbers that JavaScript rounds.
     */
    public boolean movesSequence(int field, long given) {
        return !hasTenants
                || given
                        <= switch (table.columns().get(field).type().name()) {
                            case "int2" -> 1L << 14;
                            case "int4" -> 1L << 30;
                            default -> 1L << 52;
                        };
    }

    /** Shared, so not to be changed. */
    public BitSet generated() {
        return generated;
    }

    /** The fields of a new row on which the input has a say, if only by a null. It may be shared. */
    BitSet asked(RowInput input) {
        if (defaulted.isEmpty() && generated.isEmpty()) {
            return everyField;
        }
        BitSet asked = (BitSet) everyField.clone();
        asked.andNot(generated);
        for (int field = defaulted.nextSetBit(0); field >= 0; field = defaulted.nextSetBit(field + 1)) {
            asked.set(field, input.has(field) || input.values()[field] != null);
        }
        return asked;
    }

    /** The fields that an insert leaves to the database. A null is written only where it was asked for and can be. */
    public BitSet leftOut(@Nullable Object[] values, BitSet asked) {
        BitSet left = new BitSet(0);
        for (TableSpec.Column column : filled) {
            int field = TableLayout.index(column);
            boolean takesNull = defaulted.get(field) && column.nullable() && asked.get(field);
            if (generated.get(field) || (values[field] == null && !takesNull)) {
                left.set(field);
            }
        }
        return left;
    }

    /** An entity cannot tell a null from a field that was never set, so in a new one it asks for the default. */
    public RowInput withoutNulls(RowInput input) {
        byte[] presence = input.presence().clone();
        defaulted.stream()
                .filter(field -> input.values()[field] == null)
                .forEach(field -> presence[field] = RowInput.ABSENT);
        return new RowInput(input.index(), input.values(), presence, input.faults(), input.faultsIfNew());
    }
}
