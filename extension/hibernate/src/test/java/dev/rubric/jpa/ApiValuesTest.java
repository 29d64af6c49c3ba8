package dev.rubric.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The immutable values that a store takes and throws. */
class ApiValuesTest {
    @Test
    void eachBulkOptionKeepsTheOthers() {
        List<Object> told = new ArrayList<>();
        Consumer<BulkOptions.Reject> sink = told::add;
        BulkOptions defaults = BulkOptions.defaults();
        BulkOptions all = defaults.onCleared(told::add)
                .onProgress(told::add)
                .rejectsTo(sink)
                .dryRun()
                .updateOnly();

        all.progress().accept(7);
        all.cleared().accept(Map.of("name", 2L));

        assertThat(told).containsExactly(7L, Map.of("name", 2L));
        assertThat(all.rejects()).containsSame(sink);
        assertThat(all.isDryRun() && all.isUpdateOnly()).isTrue();
        assertThat(defaults.isDryRun() || defaults.isUpdateOnly()).isFalse();
        assertThat(defaults.rejects()).isEmpty();
    }

    @Test
    void aFilterAndAScopeCanBeTakenApart() {
        Scope scope = new Scope("over", arguments -> Filter.gt("total", arguments.get(0)));
        Filter over = scope.filter().apply(List.of(5));

        assertThat(scope.name()).isEqualTo("over");
        assertThat(over.kind()).isEqualTo(Filter.Kind.GT);
        assertThat(over.subject()).isEqualTo("total");
        assertThat(over.arguments()).containsExactly(5);
        assertThat(over.and(over).and(over)).isEqualTo(Filter.allOf(over, over, over));
        assertThat(over.or(over).or(over)).isEqualTo(Filter.anyOf(over, over, over));
    }

    @Test
    void anExceptionTellsItsCause() {
        assertThat(MutationException.updateWithoutKey().code()).isEqualTo(MutationException.UPDATE_WITHOUT_KEY);
        assertThat(MutationException.deleteWithoutKey().code()).isEqualTo(MutationException.DELETE_WITHOUT_KEY);
        assertThat(MutationException.schemaMismatch("Order", "Line"))
                .hasMessage("Schema mismatch: expected Order, got Line")
                .returns(MutationException.SCHEMA_MISMATCH, MutationException::code);
        assertThat(new MissingTenantException("Order"))
                .hasMessageContainingAll("Order has @tenant", "forTenant")
                .returns("Order", MissingTenantException::schemaName);
    }
}
