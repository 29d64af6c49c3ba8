package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.table.Sql;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A query that pairs the primary keys of a collection's owners and elements, and serves as its join table. Hibernate's
 * own collections by a unique key lose their owner when that key is null or changes.
 */
record LinkTable(RelationEnds ends) {
    private static final String HOLDER = "link_";

    /** False where Hibernate can join the real tables by primary keys. */
    boolean isNeeded() {
        RelationEnds.Step first = ends.first();
        if (!ends.isAssociation() || ends.isToOne()) {
            return false;
        } else if (!ends.owner().isKey(first.own())) {
            return true;
        }
        // Two composite references of a join schema may share a column, and a view must stay out of the DDL.
        return !ends.isDirect()
                && (first.own().size() > 1
                        || ends.last().link().size() > 1
                        || !ends.target().isKey(ends.last().link())
                        || first.to().table().isView());
    }

    String name() {
        return ends.owner().schema().name() + "$" + ends.relation().name();
    }

    List<String> ownerColumns() {
        return numbered("o", ends.owner());
    }

    List<String> targetColumns() {
        return numbered("t", ends.target());
    }

    private static List<String> numbered(String prefix, EntityMapping end) {
        return IntStream.range(0, end.identity().size())
                .mapToObj(i -> prefix + i)
                .toList();
    }

    /** @param physical what the naming strategy makes of a column's name */
    String sql(UnaryOperator<String> physical) {
        RelationEnds.Step first = ends.first();
        EntityMapping holder = first.to();
        StringBuilder from = new StringBuilder(holder.tableSql() + " " + HOLDER);
        List<String> owner = key(ends.owner(), first.own(), first.link(), "owner_", from);
        List<String> target = ends.isDirect()
                ? holder.columnsSql(HOLDER, holder.identity())
                : key(ends.target(), ends.last().link(), ends.last().own(), "target_", from);
        List<String> values = Stream.concat(owner.stream(), target.stream()).toList();
        List<String> names =
                Stream.concat(ownerColumns().stream(), targetColumns().stream()).toList();
        return IntStream.range(0, names.size())
                        .mapToObj(i -> values.get(i) + " as " + Sql.name(physical.apply(names.get(i))))
                        .collect(Collectors.joining(", ", "select ", " from "))
                + from
                + (holder.softDeletes() ? " where " + HOLDER + "." + EntityClass.live(holder.table()) : "");
    }

    /** One end's primary key. Its table is joined only where the holder's fields are not that key already. */
    private List<String> key(
            EntityMapping end,
            List<CompiledField> referred,
            List<CompiledField> held,
            String alias,
            StringBuilder from) {
        List<String> holding = ends.first().to().columnsSql(HOLDER, held);
        if (end.isKey(referred)) {
            return end.identity().stream()
                    .map(field -> holding.get(referred.indexOf(field)))
                    .toList();
        }
        from.append(" join %s %s on %s"
                .formatted(end.tableSql(), alias, RelationEnds.equal(end.columnsSql(alias, referred), holding)));
        return end.columnsSql(alias, end.identity());
    }
}
