package dev.rubric.forms;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The hidden inputs that end a form: what its post must say, and the controls on the page do not. */
final class FormState {
    private final NavigableMap<String, String> types = new TreeMap<>();
    private final Map<String, Set<String>> values = new HashMap<>();
    private final List<Html> hidden = new ArrayList<>();

    private FormState(List<Html> parts) {
        Html.group(parts)
                .allAttributes()
                .filter(control -> control.containsKey("name") && !control.containsKey("disabled"))
                .forEach(control -> {
                    String name = control.getOrDefault("name", "");
                    types.put(name, control.getOrDefault("type", ""));
                    values.computeIfAbsent(name, absent -> new HashSet<>()).add(control.getOrDefault("value", ""));
                });
    }

    static Html of(FormPart root, SchemaRecord record, List<Html> parts) {
        FormState state = new FormState(parts);
        record.schema()
                .descriptor()
                .findField(FieldDescriptor.Role.VERSION)
                .map(FieldDescriptor::name)
                .filter(name -> record.get(name) != null)
                .ifPresent(name -> state.add(List.of(Html.hidden(name, String.valueOf(record.get(name))))));
        state.addFor(root);
        state.types.forEach((name, type) -> {
            if (type.equals("password")) {
                state.hidden.add(Html.hidden(PostedValues.KEEP, name));
            }
        });
        return Html.group(state.hidden);
    }

    /** For the record or one of its children. A child that is not on the page is not posted, and needs nothing. */
    private void addFor(FormPart record) {
        FieldLayout.boxes(record, Set.of())
                .filter(name -> !types.containsKey(name))
                .forEach(name -> hidden.add(Html.hidden(PostedValues.KEEP, name)));
        for (RelationDescriptor relation : record.relations()) {
            String name = record.name() + (record.name().isEmpty() ? "" : ".") + relation.name();
            if (types.containsKey(name) && relation.through().isPresent()) {
                // A select has every linked target among its options.
                boolean boxes = "checkbox".equals(types.get(name));
                Set<String> onPage = values.getOrDefault(name, Set.of());
                add(RowControls.state(record.relation(relation), choice -> !boxes || onPage.contains(choice)));
            } else if (relation.through().isEmpty() && (hasUnder(name + ".") || hasUnder(name + "["))) {
                FormPart place = record.relation(relation);
                (place.row() != null ? Stream.of(place) : place.rows().stream())
                        .filter(row -> hasUnder(row.name() + "."))
                        .forEach(row -> {
                            add(RowControls.state(row, choice -> true));
                            addFor(row);
                        });
            }
        }
    }

    private boolean hasUnder(String prefix) {
        String next = types.ceilingKey(prefix);
        return next != null && next.startsWith(prefix);
    }

    private void add(List<Html> inputs) {
        inputs.stream()
                .filter(input -> !types.containsKey(input.attributes().getOrDefault("name", "")))
                .forEach(hidden::add);
    }
}
