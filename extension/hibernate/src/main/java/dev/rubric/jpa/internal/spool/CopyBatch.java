package dev.rubric.jpa.internal.spool;

import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.CopyStream;
import dev.rubric.jpa.internal.jdbc.CopyText;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows as COPY takes them. That is only so if all are valid as new rows, and leave the same columns to the database. */
public final class CopyBatch {
    private final RowRules rules;
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final List<byte[]> blocks = new ArrayList<>();
    private final boolean writesAhead;
    private List<ColumnCodec> columns = List.of();
    private BitSet leftOut = new BitSet(0);
    private @Nullable CopyText text;
    private boolean unfit;

    /** With {@code writesAhead}, each row's text is made as it is added, so that sending it takes no more work. */
    CopyBatch(RowRules rules, boolean writesAhead) {
        this.rules = rules;
        this.writesAhead = writesAhead;
    }

    public static CopyBatch of(RowRules rules, List<RowInput> inputs) {
        CopyBatch batch = new CopyBatch(rules, false);
        inputs.forEach(batch::add);
        return batch;
    }

    void add(RowInput input) {
        RowChange insert = unfit ? null : rules.decide(input, null);
        if (insert == null || !insert.writes()) {
            unfit = true;
            return;
        } else if (rows.isEmpty()) {
            leftOut = rules.layout().leftOut(insert);
            columns = rules.layout().codecsBut(leftOut);
            text = writesAhead ? new CopyText(columns) : null;
        }
        unfit = !leftOut.equals(rules.layout().leftOut(insert));
        rows.add(insert.after());
        if (text != null) {
            text.add(insert.after());
            if (text.isFull()) {
                blocks.add(text.takeBlock());
            }
        }
    }

    public boolean fitsCopy() {
        return !unfit && !columns.isEmpty();
    }

    /** Their values, with what Rubric fills in. */
    public List<@Nullable Object[]> rows() {
        return rows;
    }

    /** As {@link CopyStream#fill}. */
    public long send(SqlRunner sql, Runnable meanwhile) throws SQLException {
        if (text != null) {
            blocks.add(text.takeBlock());
        }
        Iterator<byte[]> all = text == null ? CopyText.blocks(columns, rows) : blocks.iterator();
        return CopyStream.fill(sql, rules.layout().sqlName(), columns, all, meanwhile);
    }
}
