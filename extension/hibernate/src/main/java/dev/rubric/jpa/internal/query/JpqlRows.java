package dev.rubric.jpa.internal.query;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.session.SessionSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hibernate.Hibernate;
import org.hibernate.query.SelectionQuery;
import org.hibernate.query.spi.SqmQuery;
import org.hibernate.query.sqm.tree.domain.SqmPath;
import org.hibernate.query.sqm.tree.from.SqmRoot;
import org.hibernate.query.sqm.tree.select.SqmQuerySpec;
import org.hibernate.query.sqm.tree.select.SqmSelectStatement;
import org.hibernate.query.sqm.tree.select.SqmSelection;
import org.jspecify.annotations.Nullable;

/** The result of an application's own JPQL, as records or as maps. */
public final class JpqlRows {
    private final SessionSource sessions;
    private final List<String> columns = new ArrayList<>();
    private final List<@Nullable Object[]> rows = new ArrayList<>();
    private final Map<EntityMapping, RecordGroup> results = new HashMap<>();
    private @Nullable EntityMapping selectedFrom;
    private @Nullable EntityMapping selectedWhole;

    public JpqlRows(SessionSource source, String jpql, Map<String, ?> parameters) {
        this.sessions = source.anchored();
        source.readEntities(session -> {
            SelectionQuery<Object> query = session.createSelectionQuery(jpql, Object.class);
            parameters.forEach(query::setParameter);
            describe(((SqmSelectStatement<?>) ((SqmQuery<?>) query).getSqmStatement())
                    .getQueryPart()
                    .getFirstQuerySpec());
            for (Object row : query.getResultList()) {
                @Nullable Object[] cells = columns.size() == 1 ? new Object[] {row} : (Object[]) row;
                Arrays.setAll(cells, i -> recordOrValue(cells[i]));
                rows.add(cells);
            }
            return rows;
        });
    }

    private void describe(SqmQuerySpec<?> query) {
        SqmRoot<?> root = query.getRootList().size() == 1 ? query.getRootList().get(0) : null;
        boolean ownColumns = root != null;
        for (SqmSelection<?> selection : query.getSelectClause().getSelections()) {
            SqmPath<?> path = selection.getSelectableNode() instanceof SqmPath<?> selected ? selected : null;
            String name = selection.getAlias();
            if (name == null && path != null) {
                name = path.getLhs() == null ? path.getExplicitAlias() : fieldName(path);
            }
            name = name == null ? "column" + (columns.size() + 1) : name;
            columns.add(columns.contains(name) ? name + (columns.size() + 1) : name);
            ownColumns &= path != null && path.getLhs() == root && name.equals(fieldName(path));
        }
        if (columns.size() == 1) {
            selectedWhole = mappingOf(query.getSelectClause()
                            .getSelections()
                            .get(0)
                            .getSelectableNode()
                            .getJavaType())
                    .orElse(null);
        }
        if (ownColumns && root != null) {
            selectedFrom = mappingOf(root.getJavaType())
                    .filter(mapping ->
                            columns.stream().allMatch(column -> mapping.schema().findField(column) != null))
                    .orElse(null);
        }
    }

    private static String fieldName(SqmPath<?> path) {
        return EntityMapping.declaredName(path.getReferencedPathSource().getPathName());
    }

    private Optional<EntityMapping> mappingOf(@Nullable Class<?> type) {
        String entity = type == null ? "" : type.getName();
        return sessions.unit().mappings().stream()
                .filter(mapping -> mapping.entityName(false).equals(entity)
                        || mapping.entityName(true).equals(entity))
                .findFirst();
    }

    private @Nullable Object recordOrValue(@Nullable Object cell) {
        if (cell instanceof GeneratedEntity proxy && Hibernate.unproxy(proxy) instanceof GeneratedEntity entity) {
            return result(entity.mapping()).add(entity.values());
        }
        return cell;
    }

    private RecordGroup result(EntityMapping mapping) {
        return results.computeIfAbsent(mapping, key -> new RecordGroup(sessions, mapping, null));
    }

    /** Records where the columns allow it, and otherwise maps. */
    public List<Map<String, @Nullable Object>> detected() {
        if (selectedFrom != null) {
            return Collections.unmodifiableList(records(selectedFrom));
        }
        return rows.stream().map(this::map).toList();
    }

    private Map<String, @Nullable Object> map(@Nullable Object[] row) {
        if (row.length == 1 && row[0] instanceof SchemaRecord record) {
            return record;
        }
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (int i = 0; i < row.length; i++) {
            map.put(columns.get(i), CompiledField.canonical(row[i]));
        }
        return Collections.unmodifiableMap(map);
    }

    /** Records of this schema; any other column is refused. */
    public RecordTable records(EntityMapping mapping) {
        CompiledSchema schema = mapping.schema();
        if (selectedWhole == mapping) {
            return result(mapping).table();
        } else if (selectedWhole != null) {
            throw new IllegalArgumentException("The query selects "
                    + selectedWhole.schema().name() + ", not " + schema.name() + "; run it on that schema's store");
        }
        List<CompiledField> fields =
                columns.stream().map(schema::field).distinct().toList();
        if (fields.size() < columns.size()) {
            throw new IllegalArgumentException(
                    "The columns " + columns + " name a field of " + schema.name() + " twice");
        }
        RecordGroup result = new RecordGroup(sessions, mapping, null);
        for (@Nullable Object[] row : rows) {
            @Nullable Object[] values = new Object[row.length];
            Arrays.setAll(values, i -> typed(schema, fields.get(i), row[i]));
            SlotRows.of(mapping, fields).convert(values);
            result.add(values, fields);
        }
        return result.table();
    }

    /** An expression may have another Java type than the field that it is named as. */
    private static @Nullable Object typed(CompiledSchema schema, CompiledField field, @Nullable Object cell) {
        Object value = cell instanceof SpecialValue
                        || field.model().value().stored().javaType().isInstance(cell)
                ? cell
                : field.cast(cell);
        if (value instanceof UncastValue) {
            throw new IllegalArgumentException(
                    "The column `" + field.name() + "` is not of the type of " + schema.name() + "." + field.name());
        }
        return value;
    }
}
