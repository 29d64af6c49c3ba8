package dev.rubric.jpa.internal.history;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.Origin;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.EntityModel.Through;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.jdbc.RowSource;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows of tables as they were at an instant. */
public record PastRows(Instant instant) implements RowSource {
    /** Whether history holds the field. */
    public static boolean keeps(CompiledField field) {
        return !field.model().hidden();
    }

    public static void requireKept(CompiledSchema schema, CompiledField field) {
        if (!keeps(field)) {
            throw new IllegalArgumentException(schema.name() + "." + field.name()
                    + " is hidden, so history does not keep it, and a query of the past cannot use it");
        }
    }

    @Override
    public String from(TableSpec table) {
        EntrySql entries = new EntrySql(table);
        String columns = table.columns().stream()
                .map(column -> keeps(column.field())
                        ? "h." + column.sql()
                        : "(SELECT %1$s FROM %2$s WHERE false) AS %1$s"
                                .formatted(column.sql(), table.name().sql()))
                .collect(Collectors.joining(", "));
        return "(SELECT %s FROM %s WHERE %s AND %s AND NOT %s AND NOT %s)"
                .formatted(
                        columns,
                        entries.from(),
                        EntrySql.IS_STATE,
                        EntrySql.isDated("<=", instant),
                        entries.isRemoval(),
                        entries.isReplaced("<=", instant));
    }

    /** Today's rows would pass for those of the instant, so a relation needs history at each step. */
    @Override
    public void follow(TableSpec owner, Relation relation) {
        CompiledSchema near = owner.schema();
        CompiledSchema target = withHistory(near, relation, relation.target());
        Through through = relation.through();
        if (relation.kind() == Relation.Kind.BELONGS_TO) {
            requireKept(near, relation.fields());
            requireKept(target, relation.referred());
            return;
        }
        CompiledSchema holder = withHistory(near, relation, relation.holder());
        requireKept(near, relation.referred());
        requireKept(holder, relation.fields());
        if (through != null) {
            requireKept(holder, through.fields());
            requireKept(target, through.referred());
        }
    }

    private static CompiledSchema withHistory(CompiledSchema owner, Relation relation, String name) {
        CompiledSchema schema = owner.schemas().get(name);
        if (!schema.model().requireEntity().history()) {
            throw new IllegalStateException(
                    owner.name() + "." + relation.name() + " cannot be followed in the past, since " + name
                            + " keeps no history; declare it with @history, or read today's rows from its own store");
        }
        return schema;
    }

    private static void requireKept(CompiledSchema schema, List<String> fields) {
        fields.forEach(name -> requireKept(schema, schema.field(name)));
    }

    @Override
    public ArrayRecord record(CompiledSchema schema, @Nullable Object[] values, @Nullable Origin origin) {
        boolean[] read = new boolean[values.length];
        boolean whole = true;
        for (CompiledField field : schema.compiledFields()) {
            read[field.index()] = keeps(field);
            whole &= read[field.index()];
        }
        return (whole ? schema.stored(values, origin) : schema.storedPart(values, read, origin)).outdated();
    }
}
