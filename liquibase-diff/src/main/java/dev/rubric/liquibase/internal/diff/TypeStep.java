package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.ColumnConversion;
import dev.rubric.liquibase.internal.sql.ColumnRetyping;
import dev.rubric.liquibase.internal.sql.DataChecks;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.SequenceDdl;
import dev.rubric.liquibase.internal.sql.StepGuard;
import dev.rubric.liquibase.internal.sql.TriggerGuards;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes the type or the collation of one column, or renumbers its enum. */
final class TypeStep {

    static final String NO_CONVERSION = "no conversion keeps these values' meaning. Add a new field, backfill it"
            + " (`rubric make NAME --empty`), and then remove the old one";
    private final TablePair pair;
    private final TableSpec.Column column;
    private final LiveTable.Column stored;
    private final TableSpec.Name table;
    private final TypeChange change;

    /** Half of the change: towards the declared type, or back. */
    private record Way(
            boolean forward,
            ColumnConversion conversion,
            LiveType from,
            LiveType to,
            String typeSql,
            @Nullable String collate,
            @Nullable String defaultSql) {}

    TypeStep(TablePair pair, TableSpec.Column column, LiveTable.Column stored, TypeChange change) {
        this.pair = pair;
        this.column = column;
        this.stored = stored;
        this.table = pair.live.name();
        this.change = change;
    }

    /** Returns whether it has seen to the default as well. */
    boolean find() {
        String description = pair.place(column) + " from " + stored.typeWithoutCollation() + " to " + declaredSql();
        if (pair.types.catalog.lacks(column.type()) && !DeclaredTypes.isEnum(column)) {
            DeclaredTypes.needs(column).forEach(pair.step(Grade.BLOCKED, "change " + description)::guardedBy);
            return true;
        } else if (change.forth().isEmpty() || change.back().isEmpty()) {
            pair.step(Grade.BLOCKED, "change " + description).note(NO_CONVERSION);
            return true;
        }
        String own = change.retypes() ? declaredSql() : stored.typeWithoutCollation();
        Way forth = new Way(
                true, change.forth().get(), change.from(), change.to(), own, change.collate(), Ddl.defaultOf(column));
        Way back = new Way(
                false,
                change.back().get(),
                change.to(),
                change.from(),
                stored.typeWithoutCollation(),
                change.collateBack(stored),
                stored.generation() == LiveTable.Generation.NONE ? stored.defaultSql() : null);
        boolean leavesDomain = change.retypes() && TypeCatalog.hasDomain(change.from());
        StepDraft step = pair.step(grade(), describe(description))
                .note(forth.conversion.note())
                .note(leavesDomain && namesDomain() ? "the checks and the default of its domain no longer apply" : null)
                .note(change.rewrites() ? StepDraft.REWRITES : null)
                .note(change.collate() == null ? null : "builds its indexes again; the table is locked meanwhile")
                .note(change.reinterprets() ? StepDraft.BREAKS_OLD_NODES : null);
        DeclaredTypes.needs(column).forEach(step::guardedBy);
        guards(table, stored.name(), forth, pair.recomputed.stopped()).forEach(step::guardedBy);
        pair.retyping.put(column.name(), step);
        if (change.reinterprets()) {
            pair.reinterpreting.put(stored.name(), step);
        }
        step.preparedBy(forth.conversion.trial(table, stored.name()));
        misfits(table, stored.name(), forth).forEach(step::stoppedBy);
        boolean replacesDefault = (change.rewrites() || leavesDomain) && declaresDefault();
        step.doing(new ReversibleChange(
                        Phase.REWRITE, step.description(), alter(forth, replacesDefault), alter(back, replacesDefault))
                .undoneOnlyWithout(misfits(pair.spec.name(), column.name(), back))
                .guardedWhenUndone(guards(pair.spec.name(), column.name(), back, pair.recomputed.started())));
        return change.rewrites() || replacesDefault;
    }

    private String declaredSql() {
        return Ddl.type(CatalogReader.canonical(column.type()));
    }

    private Grade grade() {
        return change.renumbering().map(EnumRenumbering::keepsEveryValue).orElse(change.widens())
                ? Grade.SAFE
                : Grade.LOSSY;
    }

    private String describe(String types) {
        String place = pair.place(column);
        String collation = requireNonNullElse(column.collation(), "the default");
        if (!change.retypes() && change.renumbering().isEmpty()) {
            return "change the collation of " + place + " to " + collation;
        }
        boolean widens = change.widens() && !change.source().equals(change.target());
        return change.renumbering()
                        .map(moves -> moves.describe(change.retypes() ? types : place))
                        .orElse((widens ? "widen " : "change ") + types)
                + (change.collate() == null ? "" : ", and its collation to " + collation);
    }

    /** Whether the snapshot declares the column's domain, which is then the schemas' to take away. */
    private boolean namesDomain() {
        return pair.before(column)
                .filter(old -> TypeCatalog.hasDomain(pair.types.catalog.resolve(old.type())))
                .isPresent();
    }

    private List<StepGuard> guards(TableSpec.Name owner, String name, Way way, Set<String> generated) {
        boolean castsDefault = !change.reinterprets()
                || (change.renumbering().isEmpty() && isNumber(change.source()) && isNumber(change.target()));
        boolean losesDefault =
                !castsDefault && !declaresDefault() && !stored.generation().counts();
        boolean mayLeave = way.forward ? namesDomain() : change.retypes();
        List<LiveType> domains = Stream.of(way.to, way.from)
                .limit(mayLeave ? 2 : 1)
                .filter(TypeCatalog::hasDomain)
                .toList();
        List<StepGuard> guards = new ArrayList<>(List.of(
                ColumnRetyping.losses(
                        owner, name, TypeCatalog.bare(way.to), domains, way.collate == null, losesDefault),
                DependencyGuards.readersOf(owner, name, generated, PolicySteps.ownNames(pair)),
                PartitionGuards.outsidePartitionKey(owner, name),
                PartitionGuards.ownColumn(owner, name),
                TriggerGuards.onColumn(owner, name)));
        if (change.reinterprets()) {
            guards.add(DependencyGuards.specialIndexesOn(owner, name, IndexSteps.ownNames(pair)));
        }
        return guards;
    }

    private static boolean isNumber(SqlType type) {
        return type.scalar().filter(Scalar::isNumber).isPresent();
    }

    private boolean declaresDefault() {
        return column.defaultSql() != null
                || pair.before(column).map(TableSpec.Column::defaultSql).isPresent();
    }

    /** A row may have been written since the file's first check, so this checks again under the lock. */
    private List<String> alter(Way way, boolean replacesDefault) {
        String name = stored.name();
        List<String> sql = new ArrayList<>(way.forward ? Ddl.extensionFor(column.type()) : List.of());
        List<RowSelection> misfits = misfits(table, name, way);
        if (!misfits.isEmpty()) {
            sql.add(Ddl.lock(table, "ACCESS EXCLUSIVE"));
            sql.addAll(way.conversion.trial(table, name));
            sql.add(DataChecks.block(misfits.stream().map(DataChecks::of).toList()));
        }
        if (way.conversion.using(stored.sql()).contains("::text")) {
            sql.add(DataChecks.EXACT_FLOATS);
        }
        // PostgreSQL would cast the old default, and not by our conversion. One that was made by hand is left to it.
        if (replacesDefault) {
            sql.add(Ddl.setDefault(table, name, null));
        }
        sql.addAll(ColumnRetyping.convert(
                table, name, TypeCatalog.bare(way.from), way.typeSql, way.collate, way.conversion));
        if (replacesDefault && way.defaultSql != null) {
            sql.add(Ddl.setDefault(table, name, way.defaultSql));
        }
        if (stored.generation().counts() && TableMatch.alike(change.source(), change.target())) {
            sql.add(SequenceDdl.retypeSequence(table, name, TypeCatalog.bare(way.to)));
        }
        return sql;
    }

    private List<RowSelection> misfits(TableSpec.Name owner, String name, Way way) {
        String value = RowSelection.column(name);
        String type = TypeCatalog.hasDomain(way.to) ? way.typeSql : Ddl.type(TypeCatalog.bare(way.to));
        String problem = change.renumbering().isPresent() ? EnumRenumbering.NO_MEMBER : "would not fit " + type;
        return Stream.concat(
                        way.conversion.misfit(value).stream(),
                        Stream.of(value + " IS NULL").filter(test -> way.to.notNull() && !way.from.notNull()))
                .map(where -> new RowSelection(owner, where, TablePair.place(owner, List.of(name)), problem))
                .toList();
    }
}
