package dev.rubric.jpa.internal.entity;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.history.TableHistory;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.row.RowSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.hibernate.mapping.Table;
import org.jspecify.annotations.Nullable;

/**
 * One schema's place in a persistence unit.
 *
 * <p>The entity of a {@code @softDelete} schema never sees deleted rows, and that of an {@code @external} schema is
 * the application's. Each gets a second entity, {@code Name$all}, over the whole table. A Hibernate filter would do
 * without one, but while a filter is enabled no query plan of the session is cached.
 */
public final class EntityMapping {
    public static final String PACKAGE = "dev.rubric.entities.";

    private final TableSpec table;
    private final EntityLoader loader;
    private final List<CompiledField> key;
    private final List<CompiledField> identity;
    private final @Nullable CompiledField tenant;
    private final TableLayout layout;
    private final RowSql rowSql;
    private final Map<Role, CompiledField> roles = new EnumMap<>(Role.class);
    private final Map<String, RelationEnds> relations = new LinkedHashMap<>();
    private final List<RelationEnds> childrenElsewhere = new ArrayList<>(0);
    private final List<ReferenceReach.Referrer> referrers = new ArrayList<>();
    private final List<Table> sharedTables = new ArrayList<>(0);

    EntityMapping(TableSpec table, EntityLoader loader) {
        this.table = table;
        this.loader = loader;
        this.layout = new TableLayout(table);
        this.rowSql = new RowSql(layout, loader.isPostgres());
        this.key = table.entity().key().stream().map(table.schema()::field).toList();
        this.tenant = table.tenant().map(TableSpec.Column::field).orElse(null);
        this.identity = key.isEmpty()
                ? key
                : Stream.concat(Stream.ofNullable(tenant), key.stream())
                        .distinct()
                        .toList();
        table.schema().compiledFields().forEach(field -> roles.put(field.model().role(), field));
    }

    /** Once the unit has all its mappings, ties this one to the others. */
    void connect() {
        entity().relations().forEach(relation -> relations.put(relation.name(), RelationEnds.of(this, relation)));
        relations.values().stream()
                .filter(ends -> ends.crossesUnits() && !ends.isBelongsTo())
                .forEach(childrenElsewhere::add);
        for (EntityModel.Reference reference : entity().references()) {
            EntityMapping target = other(reference.target());
            if (!table.isView() && !target.table.isView() && entity().sharesUnit(target.entity())) {
                target.referrers.add(new ReferenceReach.Referrer(this, reference));
            }
        }
    }

    /** In the schema's order. */
    public Collection<RelationEnds> relations() {
        return relations.values();
    }

    public RelationEnds ends(EntityModel.Relation relation) {
        return requireNonNull(relations.get(relation.name()));
    }

    List<ReferenceReach.Referrer> referrers() {
        return referrers;
    }

    /** While Hibernate boots, the application's own mappings of this table. See {@link SharedTables}. */
    List<Table> sharedTables() {
        return sharedTables;
    }

    /** The table's name in annotations. {@link BootModel} puts the stored one in its place. */
    String boundTable() {
        return table.name().table() + (sharedTables.isEmpty() ? "" : "$rubric");
    }

    public TableSpec table() {
        return table;
    }

    public TableLayout layout() {
        return layout;
    }

    public RowSql rowSql() {
        return rowSql;
    }

    /** A column's name in SQL. */
    public String columnSql(TableSpec.Column column) {
        return new PortableSql(loader.isPostgres()).isQuoted(table, column.name()) ? column.sql() : column.name();
    }

    /** The columns of these fields in SQL, each after the alias of its table. */
    List<String> columnsSql(String alias, List<CompiledField> fields) {
        return fields.stream()
                .map(field -> alias + "." + columnSql(table.column(field.name())))
                .toList();
    }

    String tableSql() {
        return new PortableSql(loader.isPostgres()).table(table);
    }

    public CompiledSchema schema() {
        return table.schema();
    }

    public EntityModel entity() {
        return table.entity();
    }

    public List<CompiledField> key() {
        return key;
    }

    /** What tells rows apart in the whole table, and so is the entity's id: the key, after the tenant if there is one. */
    public List<CompiledField> identity() {
        return identity;
    }

    /** Null for a shared schema. */
    public @Nullable CompiledField tenant() {
        return tenant;
    }

    /** The key, for a call that cannot do without one. */
    public List<CompiledField> requireKey(String call) {
        if (key.isEmpty()) {
            throw new IllegalStateException(
                    call + " needs a key, and the @view " + schema().name() + " has none; declare one with @primary");
        }
        return key;
    }

    /** Whether these fields are the primary key, in any order. */
    boolean isKey(List<CompiledField> fields) {
        return fields.size() == identity.size() && fields.containsAll(identity);
    }

    List<CompiledField> fields(List<String> names) {
        return names.stream().map(schema()::field).toList();
    }

    public @Nullable CompiledField field(Role role) {
        return roles.get(role);
    }

    public boolean softDeletes() {
        return roles.containsKey(Role.DELETED_AT);
    }

    public void requireSoftDelete() {
        if (!softDeletes()) {
            throw new IllegalStateException(schema().name() + " keeps no deleted rows; declare it with @softDelete");
        }
    }

    public void requireHistory() {
        TableHistory.require(table);
        if (!isPostgres()) {
            throw new UnsupportedOperationException("The history of " + schema().name()
                    + " needs PostgreSQL, whose triggers write it; on H2, writes leave no entries");
        }
    }

    boolean isPostgres() {
        return loader.isPostgres();
    }

    public void requireOwnTable() {
        layout.requireWritable();
        if (table.isExternal()) {
            throw new IllegalStateException(schema().name() + " is @external; write it through " + associatedClass());
        }
    }

    /** Refuses a plain map that brings children for another unit, which a write would otherwise drop. */
    public void requireOneUnit(@Nullable Object row) {
        for (RelationEnds ends : childrenElsewhere) {
            if (row instanceof Map<?, ?> input && input.get(ends.relation().name()) != null) {
                throw new IllegalArgumentException(ends + " cannot be saved with its parent: it leads to "
                        + EntityModel.unitPhrase(ends.target().entity().unit())
                        + ", and no transaction spans two; save those records through the store of their unit");
            }
        }
    }

    /** The mapping of a schema that a relation leads to, which may be in another unit. */
    public EntityMapping other(String schema) {
        return loader.inAnyUnit(schema);
    }

    /** Hibernate's name of the entity that sees the live rows, or all rows. */
    public String entityName(boolean withDeleted) {
        return PACKAGE + jpqlName(withDeleted);
    }

    public String jpqlName(boolean withDeleted) {
        return schema().name() + (table.isExternal() || (withDeleted && softDeletes()) ? "$all" : "");
    }

    /** A field's or a relation's name in the entity. Hibernate keeps {@code class} for the discriminator. */
    public static String attribute(String declared) {
        return declared.equalsIgnoreCase("class") ? declared + "$" : declared;
    }

    /** The inverse of {@link #attribute}. */
    public static String declaredName(String attribute) {
        return attribute.endsWith("$") ? attribute.substring(0, attribute.length() - 1) : attribute;
    }

    /** The class that associations to this schema hold. */
    public String associatedClass() {
        return requireNonNullElse(entity().externalClass(), entityName(false));
    }

    String keyClass() {
        return PACKAGE + schema().name() + "$key";
    }

    public GeneratedEntity newEntity() {
        return (GeneratedEntity) loader.instantiate(entityName(false));
    }

    /** The key's values among those of all fields. */
    public List<@Nullable Object> keyOf(@Nullable Object[] values) {
        List<@Nullable Object> parts = new ArrayList<>(key.size());
        key.forEach(field -> parts.add(values[field.index()]));
        return parts;
    }

    public List<@Nullable Object> keyOf(ArrayRecord record) {
        List<@Nullable Object> parts = new ArrayList<>(key.size());
        key.forEach(field -> parts.add(record.slot(field.index())));
        return parts;
    }

    public ArrayRecord withKey(ArrayRecord record, List<@Nullable Object> parts) {
        ArrayRecord keyed = record;
        for (int i = 0; i < parts.size(); i++) {
            int field = key.get(i).index();
            keyed = Objects.equals(keyed.slot(field), parts.get(i)) ? keyed : keyed.withValue(field, parts.get(i));
        }
        return keyed;
    }

    /** A new array with a value for each field's index. */
    public @Nullable Object[] values(IntFunction<@Nullable Object> value) {
        @Nullable Object[] values = new Object[layout.codecs().size()];
        Arrays.setAll(values, value);
        return values;
    }

    public ColumnCodec codec(CompiledField field) {
        return layout.codecs().get(field.index());
    }

    /** The entity's id for the values of its {@link #identity}. */
    public Object identifier(List<@Nullable Object> parts) {
        if (identity.size() == 1) {
            return requireNonNull(codec(identity.get(0)).toAttribute(parts.get(0)));
        }
        CompositeKey composite = (CompositeKey) loader.instantiate(keyClass());
        @Nullable Object[] attributes = new Object[identity.size()];
        Arrays.setAll(attributes, i -> codec(identity.get(i)).toAttribute(parts.get(i)));
        composite.assign(attributes);
        return composite;
    }

    /** The entity's id for a whole row. */
    public Object identifierOf(@Nullable Object[] values) {
        List<@Nullable Object> parts = new ArrayList<>(identity.size());
        identity.forEach(field -> parts.add(values[field.index()]));
        return identifier(parts);
    }

    public Object identifierOf(ArrayRecord record) {
        return identifierOf(values(record::slot));
    }
}
