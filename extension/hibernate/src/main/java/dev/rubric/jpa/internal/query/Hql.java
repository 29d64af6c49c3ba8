package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.entity.ColumnType;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.Codec;
import dev.rubric.jpa.internal.session.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.hibernate.query.CommonQueryContract;
import org.hibernate.type.CustomType;
import org.jspecify.annotations.Nullable;

/** The parameters and aliases of one statement. Its text holds declared names and placeholders, never a value. */
final class Hql {
    static final String ROOT = "it";

    private static final int LONGEST_PATH = 32;

    private final Unit unit;
    private final List<@Nullable Object> parameters = new ArrayList<>();
    private int aliases;

    Hql(Unit unit) {
        this.unit = unit;
    }

    /** Names are in backticks, since they may be keywords. */
    static String path(String alias, CompiledField field) {
        return alias + ".`" + field.name() + "`";
    }

    static String entity(EntityMapping mapping, boolean withDeleted, String alias) {
        return "`" + mapping.jpqlName(withDeleted) + "` " + alias;
    }

    static String columns(String alias, List<CompiledField> fields) {
        StringJoiner columns = new StringJoiner(", ");
        fields.forEach(field -> columns.add(path(alias, field)));
        return columns.toString();
    }

    static String[] steps(String path) {
        String[] steps = path.split("\\.", LONGEST_PATH + 1);
        if (steps.length > LONGEST_PATH) {
            throw new IllegalArgumentException("A path may have at most " + LONGEST_PATH + " steps");
        }
        return steps;
    }

    boolean isPostgres() {
        return unit.isPostgres();
    }

    String alias() {
        return "rubric" + aliases++;
    }

    String parameter(@Nullable Object value) {
        parameters.add(value);
        return ":p" + (parameters.size() - 1);
    }

    /** A parameter that faces a field, and so takes its type. */
    String value(CompiledField field, @Nullable Object value) {
        return parameter(
                value != null && field.model().value().stored().isJson() ? new ColumnType.Document(value) : value);
    }

    /** On PostgreSQL the values are one array, so there is no limit to their number and one plan serves any. */
    String among(String alias, Codec codec, List<Object> values) {
        TableSpec.Column column = codec.column();
        String path = path(alias, column.field());
        if (isPostgres()) {
            return QueryFunctions.AMONG + "(" + path + ", " + parameter(new ArrayParameter.Items(codec, values)) + ")";
        }
        boolean json = column.field().model().value().stored().isJson();
        return path + " in "
                + parameter(json ? values.stream().map(ColumnType.Document::new).toList() : values);
    }

    <Q extends CommonQueryContract> Q bind(Q query) {
        for (int i = 0; i < parameters.size(); i++) {
            if (parameters.get(i) instanceof ArrayParameter.Items array) {
                query.setParameter(
                        "p" + i,
                        array,
                        new CustomType<>(new ArrayParameter(), unit.factory().getTypeConfiguration()));
            } else {
                query.setParameter("p" + i, parameters.get(i));
            }
        }
        return query;
    }
}
