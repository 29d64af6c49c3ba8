package dev.rubric.liquibase.internal.introspect;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Declares each foreign key as a {@code belongsTo}, with a {@code hasMany} back. */
final class RelationReader {
    private final Map<TableSpec.Name, SchemaDraft> drafts;
    private final String preamble;

    RelationReader(Map<TableSpec.Name, SchemaDraft> drafts, String preamble) {
        this.drafts = drafts;
        this.preamble = preamble;
    }

    void read(SchemaDraft child) {
        // A relation may clash with the child's others, so it is tried together with them.
        Map<SchemaDraft, List<String>> tried = new LinkedHashMap<>(Map.of(child, new ArrayList<>()));
        Set<List<Object>> declared = new HashSet<>();
        for (LiveTable.ForeignKey key : child.table.foreignKeys()) {
            SchemaDraft parent = drafts.get(key.target());
            if (parent == null
                    || !fits(key, child, parent)
                    || !declared.add(List.of(Set.copyOf(key.columns()), key.target()))
                    || !relate(key, child, parent, tried)) {
                child.leaveOut(key);
            } else if (child.isView()) {
                // The relation is declared, but a view has no foreign keys.
                child.leaveOut(key);
            } else if (key.onUpdate() == LiveTable.Action.SET_DEFAULT
                    || key.definition().contains(" MATCH FULL")) {
                child.leaveOutClauses(key);
            }
        }
    }

    private static boolean fits(LiveTable.ForeignKey key, SchemaDraft child, SchemaDraft parent) {
        return key.valid()
                && key.onDelete() != null
                && !parent.isView()
                && fitsTenants(key, child, parent)
                && !key.definition().contains("PERIOD ")
                && child.declares(key.columns())
                && parent.declares(key.targetColumns());
    }

    /** Between tenant schemas a reference always holds the tenant column, and {@code setNull} empties the others. */
    private static boolean fitsTenants(LiveTable.ForeignKey key, SchemaDraft child, SchemaDraft parent) {
        if (child.tenant == null || parent.tenant == null) {
            return key.nulled().isEmpty();
        }
        int place = key.columns().indexOf(child.tenant);
        return place >= 0
                && key.targetColumns().get(place).equals(parent.tenant)
                && (key.onDelete() != EntityModel.OnDelete.SET_NULL
                        || Set.copyOf(key.nulled()).equals(Set.copyOf(child.withoutTenant(key.columns()))));
    }

    private boolean relate(
            LiveTable.ForeignKey key, SchemaDraft child, SchemaDraft parent, Map<SchemaDraft, List<String>> tried) {
        List<String> columns = parent.tenant == null ? key.columns() : child.withoutTenant(key.columns());
        List<String> referred = child.tenant == null ? key.targetColumns() : parent.withoutTenant(key.targetColumns());
        String by = "by: " + listed(child, columns);
        String field = child.field(columns.get(0)).name();
        String stem = columns.size() == 1 ? field.replaceFirst("(?<=.)Id$", "") : DeclaredNames.field(parent.name);
        String one = child.names.claim(columns.size() == 1 && stem.equals(field) ? stem + "Record" : stem);
        // An index that it has is declared on its own.
        String belongsTo = one + ": belongsTo(" + parent.name + ", " + by
                + (referred.equals(parent.key) ? "" : ", to: " + listed(parent, referred))
                + (child.isView() ? "" : ", index: false" + actions(key)) + ")";
        if (!keeps(child, belongsTo, parent, tried)) {
            return false;
        } else if (child.isView()) {
            return true;
        }
        boolean alone = child.table.foreignKeys().stream()
                        .filter(other -> other.target().equals(key.target()))
                        .count()
                == 1;
        String many = DeclaredNames.field(Names.plural(Names.snakeCase(child.name)))
                + (alone && !child.equals(parent) ? "" : "By" + DeclaredNames.capital(stem));
        keeps(parent, parent.names.claim(many) + ": hasMany(" + child.name + ", " + by + ")", child, tried);
        return true;
    }

    private boolean keeps(
            SchemaDraft owner, String relation, SchemaDraft target, Map<SchemaDraft, List<String>> tried) {
        tried.computeIfAbsent(target, draft -> new ArrayList<>());
        List<String> relations = tried.computeIfAbsent(owner, draft -> new ArrayList<>());
        relations.add(relation);
        String text = tried.entrySet().stream()
                .map(entry -> entry.getKey().text(entry.getValue(), ""))
                .collect(Collectors.joining("", preamble, ""));
        if (GuessTrials.load(text).isEmpty()) {
            relations.remove(relation);
            return false;
        }
        return owner.relations.add(relation);
    }

    private static String listed(SchemaDraft draft, List<String> columns) {
        return columns.size() == 1 ? draft.fieldsOf(columns) : "[" + draft.fieldsOf(columns) + "]";
    }

    private static String actions(LiveTable.ForeignKey key) {
        return switch (requireNonNull(key.onDelete())) {
                    case RESTRICT -> "";
                    case CASCADE -> ", onDelete: cascade";
                    case SET_NULL -> ", onDelete: setNull";
                }
                + switch (key.onUpdate()) {
                    case NO_ACTION, SET_DEFAULT -> "";
                    case RESTRICT -> ", onUpdate: restrict";
                    case CASCADE -> ", onUpdate: cascade";
                    case SET_NULL -> ", onUpdate: setNull";
                }
                + RuleReader.deferral(key.timing());
    }
}
