package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.sql.ColumnConversion;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A column whose type, collation or enum values are not the declared ones.
 *
 * @param retypes whether the two types differ
 * @param collate the clause that it gets, which may be empty; null if its collation stays
 * @param forth empty where no conversion keeps the values' meaning; so too {@code back}
 */
record TypeChange(
        LiveType from,
        LiveType to,
        boolean retypes,
        @Nullable String collate,
        Optional<EnumRenumbering> renumbering,
        Optional<ColumnConversion> forth,
        Optional<ColumnConversion> back) {

    static Optional<TypeChange> of(TablePair pair, TableSpec.Column column, LiveTable.Column stored) {
        Optional<TableSpec.Column> before = pair.before(column);
        LiveType from = stored.declared();
        LiveType declared = pair.types.of(column);
        SqlType spelled = TypeCatalog.spelling(declared);
        // A domain may be declared by its base type. It then stays, unless the snapshot named it.
        boolean namedDomain = before.filter(old -> TypeCatalog.hasDomain(pair.types.catalog.resolve(old.type())))
                .isPresent();
        boolean retypes = !spelled.equals(TypeCatalog.spelling(from))
                && (namedDomain
                        || !(spelled.equals(TypeCatalog.bare(from))
                                || spelled.equals(TypeCatalog.spelling(from.base()))));
        LiveType to = retypes ? declared : from;
        // The labels of a type that stays are changed in the type.
        Optional<EnumRenumbering> renumbering =
                !retypes && TypeCatalog.leaf(from).kind() == LiveType.Kind.ENUM
                        ? Optional.empty()
                        : before.flatMap(old -> renumbering(old, column));
        String collate = collate(pair, column, stored, retypes);
        if (!retypes && renumbering.isEmpty() && collate == null) {
            return Optional.empty();
        }
        boolean structured =
                isStructured(column) || before.filter(TypeChange::isStructured).isPresent();
        boolean listed = !(column.field().model().value().type() instanceof Type.Nested);
        boolean reshapes = structured
                && isJson(TypeCatalog.bare(from)) != isJson(TypeCatalog.bare(to))
                && !TypeCatalog.bare(from).isArray()
                && !TypeCatalog.bare(to).isArray();
        String place = pair.place(column);
        BiFunction<Boolean, Optional<EnumRenumbering>, Optional<ColumnConversion>> convert = (forth, moves) -> {
            LiveType target = forth ? to : from;
            if (moves.isEmpty() && TypeCatalog.bare(from).equals(TypeCatalog.bare(to))) {
                return Optional.of(ColumnConversion.keeping(target, retypes, place));
            }
            return ColumnConversion.between(
                            forth ? from : to,
                            target,
                            listed,
                            (one, other) -> single(one, other, moves, pair.zone),
                            place)
                    .filter(conversion -> !reshapes);
        };
        return Optional.of(new TypeChange(
                from,
                to,
                retypes,
                collate,
                renumbering,
                convert.apply(true, renumbering),
                convert.apply(false, renumbering.map(EnumRenumbering::reversed))));
    }

    /** Within JSON lists, {@link NestedSteps} renumbers. */
    private static Optional<EnumRenumbering> renumbering(TableSpec.Column old, TableSpec.Column column) {
        return old.type().isArray() || column.type().isArray()
                ? EnumRenumbering.between(DeclaredTypes.singleValue(old), DeclaredTypes.singleValue(column))
                : EnumRenumbering.between(
                        old.field().model().value(), column.field().model().value());
    }

    private static Optional<TypeConversion> single(
            SqlType from, SqlType to, Optional<EnumRenumbering> renumbering, ZoneId zone) {
        if (renumbering.isEmpty()) {
            return TypeConversion.between(from, to, zone);
        }
        // An item of a JSON list is renumbered as a value of the enum's own type.
        SqlType read =
                isJson(from) ? SqlType.of(renumbering.get().old().stored().sqlName()) : from;
        SqlType written =
                isJson(to) ? SqlType.of(renumbering.get().wanted().stored().sqlName()) : to;
        return TypeConversion.between(from, read, zone)
                .flatMap(reading -> TypeConversion.between(written, to, zone)
                        .map(reading.then(renumbering.get().conversion(read, written, zone))::then));
    }

    /** A collation that neither the schemas nor the snapshot name stays as it is. */
    private static @Nullable String collate(
            TablePair pair, TableSpec.Column column, LiveTable.Column stored, boolean retypes) {
        String declared = column.collation();
        if (declared == null) {
            boolean ours = pair.before(column).map(TableSpec.Column::collation).isPresent();
            return ours && stored.collation() != null ? "" : null;
        }
        String own = pair.types
                .catalog
                .find(column.type())
                .map(TypeCatalog.Found::collation)
                .orElse("default");
        return declared.equals(requireNonNullElse(stored.collation(), retypes ? "default" : own))
                ? null
                : Ddl.collate(declared);
    }

    static boolean isJson(SqlType type) {
        return type.scalar().equals(Optional.of(Scalar.JSON));
    }

    private static boolean isStructured(TableSpec.Column column) {
        Type type = column.field().model().value().type();
        return type instanceof Type.ListOf || type instanceof Type.Nested;
    }

    SqlType source() {
        return TypeCatalog.bare(from);
    }

    SqlType target() {
        return TypeCatalog.bare(to);
    }

    /** Whether an expression that was written for the old values may fail on the new, or mean something else. */
    boolean reinterprets() {
        return renumbering.isPresent() || !TableMatch.alike(source(), target());
    }

    boolean rewrites() {
        return renumbering.isPresent()
                || (retypes
                        && (TypeConversion.rewrites(source(), target())
                                || source().isArray()
                                || TypeCatalog.hasDomain(to)));
    }

    /** Whether every value fits. */
    boolean widens() {
        return TypeConversion.widens(source(), target()) && !(retypes && TypeCatalog.hasDomain(to));
    }

    /** The clause that gives the column back the collation that it has now; null if that stays. */
    @Nullable
    String collateBack(LiveTable.Column stored) {
        return collate == null
                ? null
                : stored.typeSql().substring(stored.typeWithoutCollation().length());
    }
}
