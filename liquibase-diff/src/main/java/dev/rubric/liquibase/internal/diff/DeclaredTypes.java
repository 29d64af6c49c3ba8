package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.EnumColumn;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.sql.ColumnConversion;
import dev.rubric.liquibase.internal.sql.StepGuard;
import dev.rubric.liquibase.internal.sql.TypeGuards;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The types that the schemas name, as they will be: those of the database, and the enums that the schemas define. */
final class DeclaredTypes {
    /** An enum type, as the first column that has it declares it. */
    record Definition(SqlType type, TableSpec table, ValueModel value) {
        List<String> labels() {
            return EnumChange.labelsOf(value);
        }
    }

    final TypeCatalog catalog;

    /** The enums that must be created. */
    final List<Definition> missing = new ArrayList<>();

    /** The enums that exist and differ. */
    final Map<Definition, EnumChange> changes = new LinkedHashMap<>();

    /** Those whose name is taken by another kind of type. */
    final List<Definition> taken = new ArrayList<>();

    /** The snapshot's that exist, and that no schema names now. */
    final List<Definition> unused = new ArrayList<>();

    DeclaredTypes(Connection connection, LiveCatalog live, List<TableSpec> wanted, List<TableSpec> snapshot)
            throws SQLException {
        this.catalog = TypeCatalog.read(
                connection,
                Stream.concat(wanted.stream(), snapshot.stream())
                        .flatMap(table -> table.columns().stream())
                        .map(TableSpec.Column::type)
                        .toList());
        Map<SqlType, Definition> before = new LinkedHashMap<>();
        enumsOf(managed(snapshot)).forEach(old -> before.putIfAbsent(spelling(old.type), old));
        Set<SqlType> seen = new HashSet<>();
        for (Definition definition : enumsOf(managed(wanted))) {
            if (seen.add(spelling(definition.type))) {
                classify(definition, Optional.ofNullable(before.get(spelling(definition.type))), live);
            }
        }
        wanted.forEach(table -> table.columns()
                .forEach(column -> before.remove(spelling(column.type().element()))));
        before.values().stream()
                .filter(old -> catalog.find(old.type)
                        .filter(found -> found.ours() && found.near())
                        .isPresent())
                .forEach(unused::add);
    }

    private static List<TableSpec> managed(List<TableSpec> tables) {
        return tables.stream().filter(TableSpec::isManaged).toList();
    }

    private SqlType spelling(SqlType type) {
        return TypeCatalog.spelling(catalog.resolve(type));
    }

    private void classify(Definition definition, Optional<Definition> before, LiveCatalog live) {
        TypeCatalog.Found found = catalog.find(definition.type).orElse(null);
        LiveType.Kind kind = found == null ? LiveType.Kind.ENUM : found.type().kind();
        if (found == null || (kind == LiveType.Kind.ENUM && !found.near() && !isUsed(found.type(), live))) {
            // Each tenant's schema gets its own.
            missing.add(definition);
        } else if (kind == LiveType.Kind.ENUM) {
            EnumChange change = EnumChange.of(found.type(), definition.value, before.map(Definition::value));
            if (change.changes() || !change.renamed().isEmpty()) {
                changes.put(definition, change);
            }
        } else if (kind != LiveType.Kind.DOMAIN) {
            taken.add(definition);
        }
    }

    private static boolean isUsed(LiveType type, LiveCatalog live) {
        return live.tables().values().stream()
                .flatMap(table -> table.columns().stream())
                .anyMatch(
                        column -> TypeCatalog.leaf(column.declared()).printed().equals(type.printed()));
    }

    static List<Definition> enumsOf(List<TableSpec> tables) {
        Map<SqlType, Definition> enums = new LinkedHashMap<>();
        for (TableSpec table : tables) {
            for (TableSpec.Column column : table.columns()) {
                SqlType type = column.type().element();
                if (isEnum(column)) {
                    enums.putIfAbsent(type, new Definition(type, table, singleValue(column)));
                }
            }
        }
        return List.copyOf(enums.values());
    }

    static boolean isEnum(TableSpec.Column column) {
        ColumnType type = column.columnType();
        return (type instanceof ArrayColumn array ? array.element() : type) instanceof EnumColumn;
    }

    /** The field's value, or that of its list's items. */
    static ValueModel singleValue(TableSpec.Column column) {
        ValueModel value = column.field().model().value();
        return value.type() instanceof Type.ListOf list ? list.item() : value;
    }

    /** An enum has its declared labels. */
    LiveType of(TableSpec.Column column) {
        LiveType found = catalog.resolve(column.type());
        return isEnum(column) && !TypeCatalog.hasDomain(found)
                ? TypeCatalog.assume(
                        isMissing(TypeCatalog.bare(found)) ? column.type() : TypeCatalog.spelling(found),
                        EnumChange.labelsOf(singleValue(column)))
                : found;
    }

    private boolean isMissing(SqlType type) {
        return missing.stream().anyMatch(definition -> spelling(definition.type).equals(type.element()));
    }

    Optional<EnumChange> changeOf(LiveType type) {
        return changes.values().stream()
                .filter(change -> TypeCatalog.spelling(change.live())
                        .equals(TypeCatalog.bare(type).element()))
                .findFirst();
    }

    /** The type in which a data check holds a column's values: text, where the real one is not ready yet. */
    SqlType standIn(TableSpec.Column column) {
        SqlType bare = TypeCatalog.bare(of(column));
        boolean ready = !catalog.lacks(column.type())
                && !isMissing(bare)
                && changeOf(of(column)).isEmpty();
        return ready ? bare : ColumnConversion.carrier(bare);
    }

    /** That the database has the column's type and collation. */
    static List<StepGuard> needs(TableSpec.Column column) {
        List<StepGuard> guards = new ArrayList<>();
        SqlType type = column.type().element();
        if (type.scalar().isEmpty() && !type.isBuiltInTextForm() && !isEnum(column)) {
            guards.add(TypeGuards.hasType(type));
        }
        Optional.ofNullable(column.collation()).map(TypeGuards::hasCollation).ifPresent(guards::add);
        return guards;
    }

    /** So that an expression written for the new labels compares with one that is stored under the old. */
    Expression overText(Expression expression) {
        Expression respelled = expression;
        for (EnumChange change : changes.values()) {
            respelled = change.overText(respelled);
        }
        return respelled;
    }
}
