package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordStore;
import dev.rubric.tests.persistence.WritePath.Intent;
import dev.rubric.tests.persistence.WritePath.Route;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One rule of a write: an input, and the one result that it has on every path that can take it. */
final class WriteRule {
    private final Intent intent;
    private final String name;
    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final Map<String, UnaryOperator<SchemaRecord>> hookActions = new HashMap<>();
    private final List<Consumer<Trial>> expectations = new ArrayList<>();
    private BiFunction<RecordStore, Map<String, Object>, Map<String, ?>> input = (store, data) -> data;
    private MemberTable table = MemberTable.PLAIN;
    private Predicate<WritePath> paths = path -> true;
    private boolean onH2 = true;

    /** What one write did. The rows are by key, and include the soft-deleted ones. */
    record Trial(
            WritePath path,
            RecordStore store,
            Map<String, ?> input,
            WriteReport report,
            Map<Object, SchemaRecord> before,
            Map<Object, SchemaRecord> after,
            List<String> hooks) {
        List<Object> touchedKeys() {
            return Stream.concat(before.keySet().stream(), after.keySet().stream())
                    .distinct()
                    .filter(key -> !Objects.equals(before.get(key), after.get(key)))
                    .toList();
        }

        /** The one row that was written, or null if it was removed. */
        SchemaRecord row() {
            assertThat(report.errors()).as("errors").isEmpty();
            assertThat(touchedKeys()).as("the keys of the rows written").hasSize(1);
            return after.get(touchedKeys().get(0));
        }
    }

    private WriteRule(Intent intent, String name) {
        this.intent = intent;
        this.name = name;
    }

    /** A rule on a new row, whose input starts with a code and a name. */
    static WriteRule creating(String name) {
        return new WriteRule(Intent.CREATE, name).given("code", "new", "name", "Newcomer");
    }

    /** A rule on the stored row, whose input starts with no more than finds it. */
    static WriteRule changing(String name) {
        return new WriteRule(Intent.CHANGE, name);
    }

    static WriteRule deleting(String name) {
        return new WriteRule(Intent.DELETE, name);
    }

    /** Fields and values by turns. */
    WriteRule given(Object... entries) {
        fields.putAll(Shop.map(entries));
        return this;
    }

    WriteRule without(String field) {
        fields.remove(field);
        return this;
    }

    /** Makes the input from the given fields. What this writes itself is not held against the rule. */
    WriteRule prepared(BiFunction<RecordStore, Map<String, Object>, Map<String, ?>> input) {
        this.input = input;
        return this;
    }

    WriteRule asRecord(UnaryOperator<SchemaRecord> change) {
        return where(WritePath::takesRecords)
                .prepared((store, data) -> change.apply(store.schema().record(data)));
    }

    WriteRule asRequest() {
        return where(WritePath::takesRecords)
                .prepared((store, data) -> store.schema().recordFromRequest(data));
    }

    WriteRule asRead(UnaryOperator<SchemaRecord> change) {
        return where(WritePath::takesRecords)
                .prepared((store, data) ->
                        change.apply(store.find(MemberTable.STORED).orElseThrow()));
    }

    WriteRule in(MemberTable table) {
        this.table = table;
        onH2 &= table.isOnH2();
        return where(path -> path.route() != Route.COMMAND || !table.hasBehaviour());
    }

    WriteRule hook(String hook, UnaryOperator<SchemaRecord> action) {
        hookActions.put(hook, action);
        return this;
    }

    WriteRule where(Predicate<WritePath> test) {
        paths = paths.and(test);
        return this;
    }

    WriteRule notBy(Route... routes) {
        return where(path -> !List.of(routes).contains(path.route()));
    }

    WriteRule notOnH2() {
        onH2 = false;
        return this;
    }

    WriteRule then(Consumer<Trial> expectation) {
        expectations.add(expectation);
        return this;
    }

    /** One row is written, a new one or the stored one as the rule intends, and has these fields and values. */
    WriteRule stores(Object... entries) {
        return then(trial -> {
            Map<String, Object> expected = Shop.map(entries);
            SchemaRecord row = trial.row();
            assertThat(trial.after()).hasSize(trial.before().size() + (intent == Intent.CREATE ? 1 : 0));
            expected.forEach((field, value) -> assertThat(row.get(field))
                    .as(field)
                    .isEqualTo(value instanceof Integer number ? Long.valueOf(number) : value));
        });
    }

    /** These fields of the stored row change, with {@code updatedAt} and the version, and no others. */
    WriteRule changesOnly(String... changed) {
        return stores("id", MemberTable.STORED, "version", MemberTable.STORED_VERSION + 1)
                .then(trial -> {
                    SchemaRecord before = trial.before().get(MemberTable.STORED);
                    assertThat(before.keys())
                            .filteredOn(field -> !Objects.equals(
                                    before.get(field), trial.row().get(field)))
                            .containsExactlyInAnyOrderElementsOf(
                                    Stream.concat(Stream.of(changed), Stream.of("updatedAt", "version"))
                                            .toList());
                });
    }

    WriteRule writesNothing() {
        return endsUnwritten();
    }

    /** The errors are as {@code field CODE}. */
    WriteRule isRefused(String... errors) {
        return endsUnwritten(errors);
    }

    WriteRule isRefusedInJava(String... errors) {
        return isRefused(errors).refusedByDatabase(false);
    }

    WriteRule isRefusedByDatabase(String... errors) {
        return isRefused(errors).refusedByDatabase(true);
    }

    private WriteRule endsUnwritten(String... errors) {
        return then(trial -> {
            assertThat(trial.report().errors()).as("errors").containsExactly(errors);
            assertThat(trial.after()).isEqualTo(trial.before());
        });
    }

    private WriteRule refusedByDatabase(boolean expected) {
        return then(trial -> {
            InvalidRecordException refusal = trial.report().refusal();
            if (refusal != null) {
                assertThat(refusal.refusedByDatabase()).as("refusedByDatabase").isEqualTo(expected);
            }
        });
    }

    /** The hooks that run, in order, separated by spaces. */
    WriteRule runs(String hooks) {
        return then(trial -> {
            assertThat(trial.touchedKeys()).hasSize(1);
            assertThat(String.join(" ", trial.hooks())).isEqualTo(hooks);
        });
    }

    boolean appliesTo(WritePath path, boolean h2) {
        return path.serves(intent) && paths.test(path) && (onH2 || !h2);
    }

    /** Writes the rule's input by the path, and checks the rule's result. */
    Trial check(WritePath path, Database database, RecordedHooks hooks) {
        table.reset(database);
        hooks.reset();
        hooks.actions.putAll(hookActions);
        WriteTarget target = WriteTarget.of(database, table.schema);
        RecordStore store = target.store();
        Map<String, Object> data = intent == Intent.CREATE ? Shop.map() : path.naming(MemberTable.STORED, "ada");
        data.putAll(fields);
        Map<String, ?> given = input.apply(store, data);

        Map<Object, SchemaRecord> before = rows(store);
        Object others = table.othersRows(database);
        WriteReport report = WriteReport.catching(() -> path.write(target, given));
        assertThat(table.othersRows(database)).as("the other tenant's rows").isEqualTo(others);
        Trial trial = new Trial(path, store, given, report, before, rows(store), List.copyOf(hooks.calls));
        expectations.forEach(expectation -> expectation.accept(trial));
        return trial;
    }

    private Map<Object, SchemaRecord> rows(RecordStore store) {
        return (table.softDeletes() ? store.withDeleted() : store)
                .all().stream().collect(Collectors.toMap(row -> row.get("id"), row -> row));
    }

    @Override
    public String toString() {
        return intent.name().toLowerCase(Locale.ROOT) + ": " + name;
    }
}
