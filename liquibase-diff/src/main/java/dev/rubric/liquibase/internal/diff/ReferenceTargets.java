package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Looks at foreign keys from the side of the keys that they refer to. */
record ReferenceTargets(Differ differ) {
    /** The target of a declared key, by the names that it has now. */
    record Target(TableSpec.Name table, List<String> columns, Optional<TablePair> pair) {
        /** Whether its primary key gains or loses the tenant column. */
        boolean swapsKey() {
            return pair.flatMap(TenantKey::of).isPresent();
        }

        FutureRows rows() {
            return pair.map(its -> its.forecast.ahead()).orElseGet(() -> FutureRows.unchanged(table));
        }
    }

    /** Empty for a table that is yet to be created. A column that is has the name {@code ""}. */
    Optional<Target> of(TableSpec.ForeignKey key) {
        return differ.liveTable(key.targetTable()).map(table -> {
            Optional<TablePair> ours = differ.pair(table.name());
            List<String> columns = key.targetColumns().stream()
                    .map(name -> ours.map(its -> its.columns.sources().getOrDefault(name, ""))
                            .orElse(name))
                    .toList();
            return new Target(table.name(), columns, ours);
        });
    }

    /** The live names of the foreign keys to this table that the migration drops for good. */
    Set<String> leaving(LiveTable target) {
        Stream<LiveTable.ForeignKey> ofDropped =
                differ.doomed().stream().flatMap(table -> table.foreignKeys().stream());
        Stream<LiveTable.ForeignKey> undeclared = differ.catalog().tables().keySet().stream()
                .flatMap(table -> differ.pair(table).stream())
                .flatMap(pair ->
                        ReferenceSteps.ours(pair, differ.catalog()).stream().filter(held -> !isDeclared(held, pair)));
        return Stream.concat(ofDropped, undeclared)
                .filter(held -> held.target().equals(target.name()))
                .map(LiveTable.ForeignKey::name)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private boolean isDeclared(LiveTable.ForeignKey held, TablePair pair) {
        return pair.spec.foreignKeys().stream()
                .anyMatch(key -> of(key).filter(its -> pair.match.refersAs(held, key, its.table, its.columns))
                        .isPresent());
    }

    /** The declared foreign keys to a table's unique keys, from any table. */
    static List<TableSpec.ForeignKey> towards(TableSpec target) {
        return allTowards(target).stream()
                .filter(key -> needsUniqueKey(target, key))
                .toList();
    }

    /** Those to its primary key too. */
    static List<TableSpec.ForeignKey> allTowards(TableSpec target) {
        String name = target.schema().name();
        return target.schema().schemas().entities().stream()
                .filter(entity -> entity.model().requireEntity().references().stream()
                        .anyMatch(reference -> reference.target().equals(name)))
                .flatMap(entity -> TableSpec.of(entity).foreignKeys().stream())
                .filter(key -> key.target().equals(name))
                .toList();
    }

    /** The names of those to just these columns. */
    static List<String> namesTowards(TableSpec target, List<String> columns) {
        return towards(target).stream()
                .filter(key -> Set.copyOf(key.targetColumns()).equals(Set.copyOf(columns)))
                .map(TableSpec.ForeignKey::name)
                .toList();
    }

    /** Whether it refers to another key than the primary one, which the same file may have to build first. */
    static boolean needsUniqueKey(TableSpec anyTable, TableSpec.ForeignKey key) {
        var target = anyTable.schema().schemas().get(key.target()).model();
        Stream<String> tenant = target.field(FieldModel.Role.TENANT).stream().map(FieldModel::column);
        return !Stream.concat(
                        tenant,
                        target.requireEntity().key().stream()
                                .map(field -> target.field(field).column()))
                .collect(Collectors.toSet())
                .equals(Set.copyOf(key.targetColumns()));
    }
}
