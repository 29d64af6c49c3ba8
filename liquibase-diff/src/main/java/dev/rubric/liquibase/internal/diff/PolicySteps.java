package dev.rubric.liquibase.internal.diff;

import dev.rubric.liquibase.internal.catalog.RowSecurity;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.PolicyDdl;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Adds, restores and removes a table's row security, and takes its policy out of the way of a type change. */
final class PolicySteps {
    private final TablePair pair;
    private final RowSecurity held;
    private final PolicyDdl before;
    private final PolicyDdl after;

    PolicySteps(TablePair pair) {
        this.pair = pair;
        this.held = pair.live.security();
        this.before = new PolicyDdl(pair.live.name());
        this.after = new PolicyDdl(pair.spec.name());
    }

    /** The name of the table's policy, if the schemas or the snapshot declare one. */
    static Set<String> ownNames(TablePair pair) {
        return pair.spec.rowPolicy().isPresent() || wasDeclared(pair) ? Set.of(RowSecurity.TENANT_POLICY) : Set.of();
    }

    private static boolean wasDeclared(TablePair pair) {
        return pair.former.flatMap(former -> former.spec().rowPolicy()).isPresent();
    }

    void find() {
        RowSecurity.Policy wanted = PolicyDdl.declared(pair.spec).orElse(null);
        if (wanted != null) {
            secure(wanted);
        } else if (wasDeclared(pair) && (held.enabled() || held.tenantPolicy().isPresent())) {
            remove();
        }
    }

    /** PostgreSQL changes the type of no column that a policy reads. */
    private Optional<StepDraft> retyping() {
        return held.tenantPolicy().stream()
                .flatMap(policy -> policy.reads(pair.live.columnNames()).stream())
                .flatMap(column -> pair.match.declared(column).stream())
                .flatMap(column -> Stream.ofNullable(pair.retyping.get(column.name())))
                .findFirst();
    }

    private void secure(RowSecurity.Policy wanted) {
        Optional<StepDraft> retyping = retyping();
        retyping.ifPresent(step -> step.doing(Phase.UNSECURE, List.of(before.drop()), recreation(before, name -> name))
                .doing(Phase.CONSTRAIN, after.create(wanted), after.drop()));
        boolean stands = retyping.isPresent() || pair.match.hasPolicy();
        if (stands && held.bindsOwner() && !held.isWidened()) {
            return;
        }
        StepDraft step;
        if (wasDeclared(pair) || held.tenantPolicy().isPresent()) {
            step = pair.step(Grade.SAFE, "restore the row security of " + pair.spec.name())
                    .note(
                            stands
                                    ? null
                                    : held.tenantPolicy().isEmpty()
                                            ? "its policy is missing"
                                            : "its policy is not the declared one")
                    .note(
                            !held.enabled()
                                    ? "it is disabled"
                                    : held.forced() ? null : "it is not forced on the table's owner");
        } else {
            step = pair.step(Grade.SAFE, "add row security to " + pair.spec.name())
                    .note("a statement that sets no tenant then sees no row")
                    .note(StepDraft.BREAKS_OLD_NODES);
        }
        List<String> sql = new ArrayList<>();
        List<String> undo = new ArrayList<>();
        if (!stands) {
            sql.addAll(List.of(after.drop(), after.create(wanted)));
            undo.add(after.drop());
            undo.addAll(recreation(after, pair::newName));
        }
        sql.add(after.enforce(true, true));
        undo.add(after.enforce(held.enabled(), held.forced()));
        step.guardedBy(before.widening())
                .doing(new ReversibleChange(Phase.SECURE, step.description(), sql, undo)
                        .guardedWhenUndone(held.enabled() ? List.of() : List.of(after.otherPolicies())));
    }

    /** It is lossy so that nobody takes it away by accident. */
    private void remove() {
        boolean early = retyping().isPresent();
        PolicyDdl ddl = early ? before : after;
        List<String> undo = new ArrayList<>(recreation(ddl, early ? name -> name : pair::newName));
        undo.add(ddl.enforce(held.enabled(), held.forced()));
        pair.step(Grade.LOSSY, "remove row security from " + pair.spec.name())
                .note("plain SQL then sees the rows of every tenant")
                .guardedBy(before.otherPolicies())
                .doing(early ? Phase.UNSECURE : Phase.SECURE, List.of(ddl.drop(), ddl.enforce(false, false)), undo);
    }

    private List<String> recreation(PolicyDdl ddl, UnaryOperator<String> newName) {
        return held.tenantPolicy().stream()
                .map(policy -> ddl.create(policy.renamed(pair.live.columnNames(), newName)))
                .toList();
    }
}
