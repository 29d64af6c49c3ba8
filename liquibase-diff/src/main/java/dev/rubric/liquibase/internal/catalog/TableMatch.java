package dev.rubric.liquibase.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A declared table laid over a live one. Constraints match by what they say; a name only settles a tie. */
public final class TableMatch {
    private static final Set<String> NOW = Set.of(
            "now()",
            "CURRENT_TIMESTAMP",
            "CURRENT_DATE",
            "CURRENT_TIME",
            "LOCALTIMESTAMP",
            "LOCALTIME",
            "transaction_timestamp()",
            "statement_timestamp()",
            "clock_timestamp()");

    private final TableSpec spec;
    private final LiveTable live;
    private final Map<String, String> liveNames;
    private final ExpressionComparer expressions;
    private final IndexMatch indexes;

    /** The map gives the live name of each declared column that exists. */
    public TableMatch(TableSpec spec, LiveTable live, Map<String, String> liveNames, ExpressionComparer expressions) {
        this.spec = spec;
        this.live = live;
        this.liveNames = liveNames;
        this.expressions = expressions;
        this.indexes = new IndexMatch(live, liveNames, expressions);
    }

    /** With no renames. */
    public static TableMatch byName(TableSpec spec, LiveTable live, ExpressionComparer expressions) {
        Map<String, String> names = new LinkedHashMap<>();
        spec.columns().stream()
                .filter(column -> live.findColumn(column.name()).isPresent())
                .forEach(column -> names.put(column.name(), column.name()));
        return new TableMatch(spec, live, names, expressions);
    }

    public TableSpec spec() {
        return spec;
    }

    public LiveTable live() {
        return live;
    }

    public Optional<LiveTable.Column> stored(TableSpec.Column column) {
        return Optional.ofNullable(liveNames.get(column.name())).map(live::column);
    }

    public Optional<TableSpec.Column> declared(String liveName) {
        return spec.columns().stream()
                .filter(column -> liveName.equals(liveNames.get(column.name())))
                .findFirst();
    }

    /** What must be folded before checks, defaults and indexes can be matched. */
    public List<Expression> toFold() {
        List<Comparison> all = new ArrayList<>();
        spec.columns().forEach(column -> comparison(column).ifPresent(all::add));
        all.addAll(policyComparisons());
        spec.checks()
                .forEach(check ->
                        live.checks().forEach(held -> comparison(check, held).ifPresent(all::add)));
        return Stream.concat(
                        all.stream().flatMap(pair -> Stream.of(pair.declared, pair.stored)),
                        IndexForm.allOf(spec).stream().flatMap(form -> indexes.toFold(form).stream()))
                .toList();
    }

    private record Comparison(Expression declared, Expression stored) {}

    private boolean holds(Optional<Comparison> comparison) {
        return comparison
                .filter(pair -> expressions.same(pair.declared, pair.stored))
                .isPresent();
    }

    /** The live type, where the column's declared expressions make sense for it. */
    private Optional<SqlType> comparableType(TableSpec.Column column) {
        return stored(column)
                .filter(held -> isNamed(held.declared(), column.type())
                        || alike(TypeCatalog.bare(held.declared()), column.type()))
                .map(held -> TypeCatalog.bare(held.declared()));
    }

    /** A domain or an enum may be declared with its database schema or without. */
    private static boolean isNamed(LiveType live, SqlType declared) {
        SqlType stored = TypeCatalog.spelling(live);
        List<String> one = stored.nameParts();
        List<String> other = declared.nameParts();
        return stored.isArray() == declared.isArray() && one.get(one.size() - 1).equals(other.get(other.size() - 1));
    }

    /** Whether the same expressions and literals fit both. */
    public static boolean alike(SqlType one, SqlType other) {
        if (one.scalar().isEmpty() || other.scalar().isEmpty()) {
            return one.name().equals(other.name());
        }
        return one.scalar().equals(other.scalar())
                && (!one.name().startsWith("json") || one.name().equals(other.name()));
    }

    /** Whether the live column has the declared default. */
    public boolean hasDefault(TableSpec.Column column) {
        String declared = column.defaultSql();
        String stored = stored(column).map(LiveTable.Column::defaultSql).orElse(null);
        if (declared == null || stored == null) {
            return false;
        }
        return (saysNow(stored) && (declared.equals("now()") || declared.startsWith("(now() ")))
                || (saysRandomUuid(stored) && saysRandomUuid(declared))
                || holds(comparison(column));
    }

    /** In any of the usual ways. */
    public static boolean saysNow(String defaultSql) {
        return NOW.contains(defaultSql);
    }

    public static boolean saysRandomUuid(String defaultSql) {
        return defaultSql.equals("gen_random_uuid()") || defaultSql.endsWith("uuid_generate_v4()");
    }

    private Optional<Comparison> comparison(TableSpec.Column column) {
        String declared = column.defaultSql();
        String stored = stored(column)
                .filter(held -> held.generation() == LiveTable.Generation.NONE)
                .map(LiveTable.Column::defaultSql)
                .filter(sql -> !sql.startsWith("nextval("))
                .orElse(null);
        return declared == null || stored == null
                ? Optional.empty()
                : comparableType(column)
                        // The declared value may overflow a narrower number.
                        .filter(type -> type.name().equals(column.type().name())
                                || type.scalar().equals(Optional.of(Scalar.STRING)))
                        .map(type -> new Comparison(constant(declared, type), constant(stored, type)));
    }

    private static Expression constant(String sql, SqlType type) {
        String cast = "(" + sql + ")::" + type.name();
        return new Expression(type.name().equals("numeric") ? "trim_scale(" + cast + ")" : cast, List.of());
    }

    private Optional<Comparison> comparison(TableSpec.Check check, LiveTable.Check held) {
        if (!held.valid() || !sameSet(check.columns(), held.columns())) {
            return Optional.empty();
        }
        List<ExpressionComparer.Input> declared = new ArrayList<>();
        List<ExpressionComparer.Input> stored = new ArrayList<>();
        for (TableSpec.Column column : check.columns()) {
            SqlType type = comparableType(column).orElse(null);
            if (type == null) {
                return Optional.empty();
            }
            declared.add(new ExpressionComparer.Input(column.name(), type));
            stored.add(new ExpressionComparer.Input(requireNonNull(liveNames.get(column.name())), type));
        }
        return Optional.of(
                new Comparison(new Expression(check.sql(), declared), new Expression(held.expression(), stored)));
    }

    public Optional<LiveTable.Check> find(TableSpec.Check check) {
        return best(live.checks(), check.name(), held -> holds(comparison(check, held)));
    }

    /** Whether the live table has the declared policy, enforced or not. */
    public boolean hasPolicy() {
        List<Comparison> comparisons = policyComparisons();
        return !comparisons.isEmpty() && comparisons.stream().map(Optional::of).allMatch(this::holds);
    }

    private List<Comparison> policyComparisons() {
        RowSecurity.Policy held = live.security().tenantPolicy().orElse(null);
        TableSpec.Column tenant = spec.tenant().orElse(null);
        SqlType type = tenant == null
                ? null
                : stored(tenant).map(LiveTable.Column::type).orElse(null);
        if (held == null
                || held.using() == null
                || !held.scope().equals(RowSecurity.EVERYONE)
                || tenant == null
                || type == null) {
            return List.of();
        }
        List<ExpressionComparer.Input> declared = List.of(new ExpressionComparer.Input(tenant.name(), type));
        List<ExpressionComparer.Input> stored =
                List.of(new ExpressionComparer.Input(requireNonNull(liveNames.get(tenant.name())), type));
        return spec.rowPolicy().stream()
                .flatMap(policy -> held.predicates().stream()
                        .map(sql ->
                                new Comparison(new Expression(policy.sql(), declared), new Expression(sql, stored))))
                .toList();
    }

    /** The columns that a delete of the key's target empties, where that is not all of them: a row keeps its tenant. */
    public static List<TableSpec.Column> nulled(TableSpec table, TableSpec.ForeignKey key) {
        return key.onDelete() == EntityModel.OnDelete.SET_NULL && key.tenantScoped()
                ? withoutTenant(table, key.columns())
                : List.of();
    }

    public static List<TableSpec.Column> withoutTenant(TableSpec table, List<TableSpec.Column> columns) {
        return columns.stream()
                .filter(column -> !table.tenant().equals(Optional.of(column)))
                .toList();
    }

    public Optional<LiveTable.Index> findPrimaryKey() {
        return best(
                live.possibleKeys(),
                spec.primaryKey().name(),
                held -> sameSet(spec.primaryKey().columns(), held.columns()));
    }

    public Optional<LiveTable.Index> find(TableSpec.Key key) {
        return find(IndexForm.of(key));
    }

    public Optional<LiveTable.Index> find(TableSpec.Index index) {
        return find(IndexForm.of(index));
    }

    public Optional<LiveTable.Index> find(IndexForm form) {
        return best(live.indexes(), form.name(), held -> indexes.says(form, held));
    }

    /** Whether no two rows that the live index lets stand could clash under the key. */
    public boolean implies(LiveTable.Index held, TableSpec.Key key) {
        return indexes.implies(held, IndexForm.of(key));
    }

    /** The target is given as the database names it now. What the key does not say may be anything. */
    public Optional<LiveTable.ForeignKey> find(
            TableSpec.ForeignKey key, TableSpec.Name target, List<String> targetColumns) {
        return best(
                live.foreignKeys(),
                key.name(),
                held -> refersAs(held, key, target, targetColumns)
                        && held.onDelete() == key.onDelete()
                        && sameSet(nulled(spec, key), held.nulled())
                        && (key.onUpdate() == null || held.onUpdate().satisfies(LiveTable.Action.of(key.onUpdate())))
                        && (key.deferral() == null || held.timing().satisfies(LiveTable.Timing.of(key.deferral()))));
    }

    /** For a snapshot's key, whose target has the name that it declares. */
    public Optional<LiveTable.ForeignKey> find(TableSpec.ForeignKey key, LiveCatalog catalog) {
        return find(key, catalog.resolve(key.targetTable()), key.targetColumns());
    }

    /** Whether it holds the stored rows to the same rule, whatever it does on a change, and whenever. */
    public boolean refersAs(
            LiveTable.ForeignKey held, TableSpec.ForeignKey key, TableSpec.Name target, List<String> targetColumns) {
        List<String> names = namesOf(key.columns());
        return held.valid()
                && held.target().equals(target)
                && sameSet(key.columns(), held.columns())
                && IntStream.range(0, names.size())
                        .allMatch(i -> held.targetColumns()
                                .get(held.columns().indexOf(names.get(i)))
                                .equals(targetColumns.get(i)));
    }

    /** Their live names; one that does not exist has the name {@code ""}, which no column has. */
    public List<String> namesOf(List<TableSpec.Column> columns) {
        return columns.stream()
                .map(column -> liveNames.getOrDefault(column.name(), ""))
                .toList();
    }

    private boolean sameSet(List<TableSpec.Column> declared, List<String> stored) {
        return declared.size() == stored.size() && stored.containsAll(namesOf(declared));
    }

    private static <T extends LiveTable.Constraint> Optional<T> best(
            List<T> held, String name, Predicate<T> saysTheSame) {
        return held.stream()
                .filter(saysTheSame)
                .min(Comparator.comparing(one -> !one.name().equals(name)));
    }
}
