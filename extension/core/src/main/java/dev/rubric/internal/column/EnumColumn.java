package dev.rubric.internal.column;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import java.util.List;

/** A PostgreSQL enum, whose labels are the field's values. */
public final class EnumColumn extends ColumnType {
    private final Type.Enumeration enumeration;

    EnumColumn(SqlType declared, Type.Enumeration enumeration) {
        super(declared);
        this.enumeration = enumeration;
    }

    /** In order. */
    public List<String> labels() {
        return enumeration.members().values().stream()
                .map(String::valueOf)
                .distinct()
                .toList();
    }

    @Override
    String ordinaryText(Object value) {
        return (String) value;
    }

    @Override
    public Object parse(String text) {
        return text;
    }

    /** The database may lack a label that the schema has. */
    @Override
    public boolean isJudgedByDatabase() {
        return true;
    }
}
