package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * How a column of any type becomes one of another. Its values, or their elements, go by a {@link TypeConversion}
 * between built-in types, for which an enum's label and a value held as text count as text.
 */
public final class ColumnConversion {
    private static final SqlType TEXT = SqlType.of("text");

    // Before version 16, no expression can tell whether a cast would fail.
    private static final String TRIAL = """
            DO $trial$ #variable_conflict use_column
            DECLARE given text; refused text[] := '{}';
            BEGIN
                PERFORM set_config('row_security', 'off', true), set_config('extra_float_digits', '1', true);
                FOR given IN SELECT DISTINCT {value}::text FROM {table} AS stored LOOP
                    BEGIN
                        IF {changed} THEN refused := refused || given; END IF;
                    EXCEPTION WHEN OTHERS THEN refused := refused || given;
                    END;
                END LOOP;
                PERFORM set_config({setting}, array_remove(refused, NULL)::text, true);
            END $trial$""";

    private final TypeConversion values;
    private final LiveType to;
    private final boolean retypes;
    private final String setting;

    private ColumnConversion(TypeConversion values, LiveType to, boolean retypes, String place) {
        this.values = values;
        this.retypes = retypes;
        this.to = to;
        this.setting = SqlText.quoted("rubric." + Names.withHash("refused", place + " " + to.printed()));
    }

    /**
     * Empty where there is no way that keeps a value's meaning.
     *
     * @param listed whether the side that is JSON holds lists, where the other is an array
     * @param single the conversion of one value between two built-in types
     * @param place names the column
     */
    public static Optional<ColumnConversion> between(
            LiveType from,
            LiveType to,
            boolean listed,
            BiFunction<SqlType, SqlType, Optional<TypeConversion>> single,
            String place) {
        SqlType source = TypeCatalog.bare(from);
        SqlType target = TypeCatalog.bare(to);
        boolean json = (source.isArray() ? target : source).scalar().equals(Optional.of(Scalar.JSON));
        if (source.isArray() != target.isArray() && !(listed && json)) {
            return Optional.empty();
        }
        SqlType read = source.isArray() || !target.isArray() ? carrier(source.element()) : TypeConversion.JSONB;
        SqlType written = target.isArray() || !source.isArray() ? carrier(target.element()) : TypeConversion.JSONB;
        return single.apply(read, written)
                .map(middle -> reading(from).then(middle).then(labelled(TypeCatalog.leaf(to))))
                .map(each ->
                        source.isArray() || target.isArray() ? ListConversion.of(each, source, target, written) : each)
                .map(values -> new ColumnConversion(values, to, true, place));
    }

    /** For types that differ only in a domain or a collation. */
    public static ColumnConversion keeping(LiveType to, boolean retypes, String place) {
        return new ColumnConversion(
                new TypeConversion(value -> value, null, null), to, retypes && TypeCatalog.hasDomain(to), place);
    }

    /** The built-in type in which the values travel. */
    public static SqlType carrier(SqlType type) {
        return type.element().scalar().isPresent() ? type : type.isArray() ? TEXT.array() : TEXT;
    }

    /** A value goes by the text that it is read as. A cast to text may say more, as it does of an inet. */
    private static TypeConversion reading(LiveType from) {
        return new TypeConversion(
                TypeCatalog.bare(from).element().scalar().isPresent()
                        ? value -> value
                        : value -> "(CASE num_nonnulls(" + value + ") WHEN 1 THEN concat(" + value + ") END)",
                null,
                null);
    }

    private static TypeConversion labelled(LiveType leaf) {
        return new TypeConversion(
                value -> value,
                leaf.kind() == LiveType.Kind.ENUM
                        ? value -> value + "::text = ANY (" + Ddl.texts(leaf.labels()) + "::text[])"
                        : null,
                null);
    }

    private boolean isHeldAsText() {
        return TypeCatalog.leaf(to).kind() != LiveType.Kind.ENUM
                && TypeCatalog.bare(to).element().scalar().isEmpty();
    }

    /** Whether only the database knows which values the new type takes. */
    private boolean needsTrial() {
        return retypes && (isHeldAsText() || TypeCatalog.hasDomain(to));
    }

    /** What must run before {@link #misfit} or {@link #orNull}, in their transaction. It writes nothing. */
    public List<String> trial(TableSpec.Name table, String column) {
        if (!needsTrial()) {
            return List.of();
        }
        SqlType carrier = carrier(TypeCatalog.bare(to));
        String cast = "concat(given::" + carrier.name() + "::" + to.printed() + ")";
        return List.of(SqlTemplate.on(table, TRIAL)
                .with("value", "(" + values.orNull(RowSelection.column(column), carrier) + ")")
                .with("changed", cast + (isHeldAsText() ? " <> given" : " IS NULL"))
                .with("setting", setting)
                .sql());
    }

    private TypeConversion checked() {
        String carrier = carrier(TypeCatalog.bare(to)).name();
        return !needsTrial()
                ? values
                : values.then(new TypeConversion(
                        value -> value,
                        value -> value + "::" + carrier + "::text NOT IN (SELECT unnest(nullif(current_setting("
                                + setting + ", true), '')::text[]))",
                        null));
    }

    /** Holds for a value that is there and does not fit. */
    public Optional<String> misfit(String value) {
        return checked().misfit(value);
    }

    /** The converted value in a type without domains, or null where it does not fit. */
    public String orNull(String value, SqlType type) {
        return "(" + checked().orNull(value, type.name().startsWith("bit") ? SqlType.of(type.toString()) : type) + ")";
    }

    /** What can be assigned to the new type. */
    public String using(String value) {
        String converted = values.using().apply(value);
        SqlType bare = TypeCatalog.bare(to);
        return !retypes || bare.element().scalar().isPresent() ? converted : converted + "::" + to.printed();
    }

    /** The type of what {@link #using} gives. */
    String resultType() {
        SqlType bare = TypeCatalog.bare(to);
        return bare.element().scalar().isPresent() ? bare.name() : to.printed();
    }

    boolean hasSubquery() {
        return using("value").contains(ListConversion.COLLECT);
    }

    public @Nullable String note() {
        return retypes && isHeldAsText() && values.note() == null
                ? "each value must be written as " + to.printed() + " prints it, so that none is rounded or reordered"
                : values.note();
    }
}
