package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.EnumColumn;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.column.TextFormColumn;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.PastEntity;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.history.PastRows;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.session.RubricUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.query.CommonQueryContract;
import org.hibernate.type.BasicType;
import org.hibernate.type.CustomType;
import org.jspecify.annotations.Nullable;

/** The parameters and aliases of one statement. Its text holds declared names and placeholders, never a value. */
final class HqlBuilder {
    static final String ROOT = "it";

    private static final int LONGEST_PATH = 32;

    private final RubricUnit unit;
    private final @Nullable PastRows past;
    private final List<@Nullable Object> parameters = new ArrayList<>();
    private final OperandTrials trials = new OperandTrials();
    private int aliases;

    private record Typed(Object value, BasicType<?> type) {
        @SuppressWarnings("unchecked")
        void bind(CommonQueryContract query, String name) {
            query.setParameter(name, value, (BasicType<Object>) type);
        }
    }

    /** @param past null for a statement on the present */
    HqlBuilder(RubricUnit unit, @Nullable PastRows past) {
        this.unit = unit;
        this.past = past;
    }

    /** Names are in backticks, since they may be keywords. */
    static String path(String alias, CompiledField field) {
        return alias + ".`" + EntityMapping.attribute(field.name()) + "`";
    }

    /** An item of a from clause, which needs its {@link #restriction}. */
    String entity(EntityMapping mapping, boolean withDeleted, String alias) {
        if (past == null) {
            return "`" + mapping.jpqlName(withDeleted) + "` " + alias;
        }
        mapping.requireHistory();
        return "`" + new PastEntity(mapping).jpqlName() + "` " + alias;
    }

    /** What to append to a predicate on that entity. The present needs nothing. */
    String restriction(EntityMapping mapping, boolean withDeleted, String alias) {
        return past == null ? "" : " and " + PastStates.at(past.instant(), this, mapping, withDeleted, alias);
    }

    /** The past lacks hidden fields. */
    void require(EntityMapping mapping, CompiledField field) {
        if (past != null) {
            PastRows.requireKept(mapping.schema(), field);
        }
    }

    /** The past lacks the schemas that have no history. */
    void require(RelationEnds ends) {
        if (past != null) {
            past.follow(ends.owner().table(), ends.relation());
        }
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

    /** The name in queries of the entity that an {@code @external} schema stands for. */
    String applicationEntity(EntityMapping external) {
        return unit.factory()
                .getJpaMetamodel()
                .entity(external.associatedClass())
                .getName();
    }

    /** A column of such an entity, whatever attribute maps it. */
    String column(String alias, EntityMapping external, TableSpec.Column column) {
        return "column(" + alias + ".'" + external.columnSql(column).replace("'", "''") + "')";
    }

    String parameter(@Nullable Object value) {
        parameters.add(value);
        return ":p" + (parameters.size() - 1);
    }

    /** A parameter that faces a field, and so takes its type. */
    String value(EntityMapping mapping, CompiledField field, Object value) {
        if (field.model().value().stored().isJson() && !field.model().value().isArray()) {
            return SqlFunction.JSON.of(text(mapping.codec(field).text(value)));
        }
        // Left to itself, Hibernate goes by the value's class, and sends a time through java.sql.Time.
        JdbcMapping type = unit.factory()
                .getMappingMetamodel()
                .getEntityDescriptor(mapping.entityName(true))
                .findSubPart(EntityMapping.attribute(field.name()), null)
                .getSingleJdbcMapping();
        return parameter(new Typed(requireNonNull(mapping.codec(field).toAttribute(value)), (BasicType<?>) type));
    }

    /** A parameter whose type the server takes from what it faces. */
    String text(String text) {
        return parameter(new TextParameter.Literal(text));
    }

    /** A value to compare with a field's {@link #comparable} column. */
    String operand(String alias, EntityMapping mapping, CompiledField field, Object value) {
        ColumnCodec codec = mapping.codec(field);
        SqlFunction cast = comparison(codec.column());
        if (cast != SqlFunction.AS_TEXT && cast != SqlFunction.AS_BASE) {
            return value(mapping, field, value);
        }
        return (cast == SqlFunction.AS_TEXT ? SqlFunction.AS_PRINTED : SqlFunction.TYPED)
                .of(path(alias, field), text(codec.text(value)));
    }

    /** Has the database try a caller's value before the statement runs, where only it can tell a malformed one. */
    void judge(EntityMapping mapping, CompiledField field, Object value) {
        if (isPostgres()) {
            trials.add(mapping, field, value);
        }
    }

    /** The value at a path, as it is. */
    String value(String alias, EntityMapping mapping, ValuePath path) {
        require(mapping, path.root());
        if (!path.isNested()) {
            return path(alias, path.root());
        }
        requirePostgres("The path `" + path.name() + "` into a nested value of "
                + mapping.schema().name());
        return path.expression(comparable(alias, mapping.codec(path.root()).column()), SqlFunction::nested);
    }

    /** The value at a path, as the text that a record shows. */
    String printed(String alias, EntityMapping mapping, ValuePath path) {
        String value = value(alias, mapping, path);
        return path.columnType() instanceof ScalarColumn || !isPostgres() ? value : SqlFunction.PRINTED.of(value);
    }

    void requirePostgres(String feature) {
        if (!isPostgres()) {
            throw new UnsupportedOperationException(feature + " needs PostgreSQL, since H2 holds JSON as plain text");
        }
    }

    /** The value at a path, for a comparison or a sort. */
    String comparable(String alias, EntityMapping mapping, ValuePath path) {
        require(mapping, path.root());
        return path.isNested()
                ? value(alias, mapping, path)
                : comparable(alias, mapping.codec(path.root()).column());
    }

    /** A value to compare with that. */
    String operand(String alias, EntityMapping mapping, ValuePath path, Object value) {
        return path.isNested()
                ? SqlFunction.JSON.of(text(path.columnType().text(value)))
                : operand(alias, mapping, path.root(), value);
    }

    /** A column for a comparison or a sort, which not every type has as it is. */
    String comparable(String alias, TableSpec.Column column) {
        String path = path(alias, column.field());
        SqlFunction cast = comparison(column);
        return cast == null ? path : cast.of(path);
    }

    private @Nullable SqlFunction comparison(TableSpec.Column column) {
        if (!isPostgres()) {
            return null;
        }
        ColumnType type = column.columnType();
        String cast = type.comparable("");
        if (!cast.isEmpty()) {
            return cast.endsWith("jsonb") ? SqlFunction.AS_JSONB : SqlFunction.AS_TEXT;
        }
        boolean unknown = type instanceof EnumColumn
                || (type instanceof TextFormColumn && !column.type().isBuiltInTextForm());
        return unknown ? SqlFunction.AS_BASE : null;
    }

    /** Whether an array of its values can face it: there is no array of arrays, and text needs each value as the server prints it. */
    boolean takesAmong(TableSpec.Column column) {
        return !column.type().isArray() && comparison(column) != SqlFunction.AS_TEXT;
    }

    /** On PostgreSQL the values are one array, so there is no limit to their number and one plan serves any. */
    String among(String alias, EntityMapping mapping, CompiledField field, List<Object> values) {
        ColumnCodec codec = mapping.codec(field);
        TableSpec.Column column = codec.column();
        String path = comparable(alias, column);
        if (isPostgres()) {
            SqlFunction among = comparison(column) == SqlFunction.AS_BASE ? SqlFunction.AMONG_TYPED : SqlFunction.AMONG;
            return among.of(path, parameter(TextParameter.Literal.array(codec, values)));
        } else if (!field.model().value().stored().isJson() && !(values.get(0) instanceof Temporal)) {
            return path + " in " + parameter(values);
        }
        return values.stream()
                .map(value -> value(mapping, field, value))
                .collect(Collectors.joining(", ", path + " in (", ")"));
    }

    <Q extends CommonQueryContract> Q bind(Q query) {
        trials.run(query);
        for (int i = 0; i < parameters.size(); i++) {
            if (parameters.get(i) instanceof TextParameter.Literal literal) {
                query.setParameter(
                        "p" + i,
                        literal,
                        new CustomType<>(
                                new TextParameter(isPostgres()), unit.factory().getTypeConfiguration()));
            } else if (parameters.get(i) instanceof Typed typed) {
                typed.bind(query, "p" + i);
            } else {
                query.setParameter("p" + i, parameters.get(i));
            }
        }
        return query;
    }
}
