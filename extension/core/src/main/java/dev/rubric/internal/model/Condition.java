package dev.rubric.internal.model;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The predicate of a {@code @check} or a scope. Literals have the Java type of the field that they face. */
public sealed interface Condition {
    /** What it reads: the names of fields, and paths into their nested values. */
    Stream<String> paths();

    /** The names of the fields that it reads, whole or in part. */
    default Stream<String> fields() {
        return paths().map(path -> path.indexOf('.') < 0 ? path : path.substring(0, path.indexOf('.')));
    }

    default boolean readsNested() {
        return paths().anyMatch(path -> path.contains("."));
    }

    /** The same test of other paths. */
    default Condition renamed(UnaryOperator<String> name) {
        if (this instanceof CompareValue comparison) {
            return new CompareValue(name.apply(comparison.field), comparison.operator, comparison.value);
        } else if (this instanceof CompareFields comparison) {
            return new CompareFields(name.apply(comparison.left), comparison.operator, name.apply(comparison.right));
        } else if (this instanceof In in) {
            return new In(name.apply(in.field), in.values);
        } else if (this instanceof IsNull isNull) {
            return new IsNull(name.apply(isNull.field));
        } else if (this instanceof Not not) {
            return new Not(not.operand.renamed(name));
        }
        Junction junction = (Junction) this;
        return new Junction(
                junction.all,
                junction.operands.stream().map(part -> part.renamed(name)).toList());
    }

    enum Operator {
        EQUAL("=="),
        NOT_EQUAL("!="),
        LESS("<"),
        LESS_OR_EQUAL("<="),
        GREATER(">"),
        GREATER_OR_EQUAL(">=");

        private final String symbol;

        Operator(String symbol) {
            this.symbol = symbol;
        }

        public String symbol() {
            return symbol;
        }

        /** Its spelling in SQL and JPQL. */
        public String sql() {
            return this == EQUAL ? "=" : this == NOT_EQUAL ? "<>" : symbol;
        }

        public boolean orders() {
            return this != EQUAL && this != NOT_EQUAL;
        }

        /** The verdict, given the sign of a comparison. */
        public boolean accepts(int order) {
            return switch (this) {
                case EQUAL -> order == 0;
                case NOT_EQUAL -> order != 0;
                case LESS -> order < 0;
                case LESS_OR_EQUAL -> order <= 0;
                case GREATER -> order > 0;
                case GREATER_OR_EQUAL -> order >= 0;
            };
        }

        /** The operator that says the same with its operands swapped. */
        public Operator mirrored() {
            return switch (this) {
                case EQUAL, NOT_EQUAL -> this;
                case LESS -> GREATER;
                case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
                case GREATER -> LESS;
                case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
            };
        }
    }

    /** A condition on a single field. */
    sealed interface OnField extends Condition {
        String field();

        @Override
        default Stream<String> paths() {
            return Stream.of(field());
        }
    }

    /** An {@code int} field faces a {@code BigDecimal} where the literal is not a whole number. */
    record CompareValue(String field, Operator operator, Object value) implements OnField {}

    record In(String field, List<Object> values) implements OnField {}

    record IsNull(String field) implements OnField {}

    record CompareFields(String left, Operator operator, String right) implements Condition {
        @Override
        public Stream<String> paths() {
            return Stream.of(left, right);
        }
    }

    record Not(Condition operand) implements Condition {
        @Override
        public Stream<String> paths() {
            return operand.paths();
        }
    }

    /** {@code and} when all must hold, else {@code or}. */
    record Junction(boolean all, List<Condition> operands) implements Condition {
        @Override
        public Stream<String> paths() {
            return operands.stream().flatMap(Condition::paths);
        }
    }
}
