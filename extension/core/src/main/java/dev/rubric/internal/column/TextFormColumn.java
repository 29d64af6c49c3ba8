package dev.rubric.internal.column;

import dev.rubric.internal.model.SqlType;
import java.util.Set;

/** A type that Rubric does not know, such as {@code inet} or a domain over text. Its values are their text. */
public final class TextFormColumn extends ColumnType {
    /** These have no {@code =} or no order, or an {@code =} that compares areas or counts points. */
    private static final Set<String> WITHOUT_EQUALITY = Set.of(
            "xml",
            "point",
            "line",
            "lseg",
            "box",
            "path",
            "polygon",
            "circle",
            "jsonpath",
            "txid_snapshot",
            "pg_snapshot",
            "refcursor",
            "xid",
            "cid");

    TextFormColumn(SqlType declared) {
        super(declared);
    }

    @Override
    String ordinaryText(Object value) {
        return (String) value;
    }

    @Override
    public Object parse(String text) {
        return text;
    }

    @Override
    public String comparable(String expression) {
        return WITHOUT_EQUALITY.contains(declared().name()) ? "(" + expression + ")::text" : expression;
    }

    @Override
    public boolean isJudgedByDatabase() {
        return true;
    }
}
