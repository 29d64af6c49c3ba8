package dev.rubric.benchmarks;

import dev.rubric.Schema;
import dev.rubric.Schemas;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One record, by JMH. Each round is a new JVM. */
@State(Scope.Thread)
public class Validating {
    private static final int SAMPLES = 1024;

    private final Schema schema = Schemas.parse(Products.SCHEMA).get("Product");
    private final Validator validator =
            Validation.buildDefaultValidatorFactory().getValidator();
    private final List<Products.Product> products = Products.range(SAMPLES, 0);
    private final List<Map<String, Object>> maps =
            products.stream().map(Products.Product::toMap).toList();
    private final List<ProductBean> beans =
            products.stream().map(product -> new ProductBean().set(product)).toList();
    private int next;

    @Benchmark
    public Object rubric() {
        return schema.record(maps.get(next++ & (SAMPLES - 1))).validate();
    }

    @Benchmark
    public Object hibernateValidator() {
        return validator.validate(beans.get(next++ & (SAMPLES - 1)));
    }

    static void compare(Bench bench) throws Exception {
        Validating state = new Validating();
        List<Products.Product> trials = List.of(
                Products.Product.of(1, 0),
                new Products.Product("x".repeat(21), "x", "no address", -1, new BigDecimal("-1"), true, Instant.EPOCH));
        List<List<String>> ours = trials.stream()
                .map(trial -> state.schema.record(trial.toMap()).validate().errors().keySet().stream()
                        .sorted()
                        .toList())
                .toList();
        List<List<String>> theirs = trials.stream()
                .map(trial -> state.validator.validate(new ProductBean().set(trial)).stream()
                        .map(violation -> violation.getPropertyPath().toString())
                        .sorted()
                        .toList())
                .toList();
        bench.compare("Make and validate a record from a map", 0, 3, side(bench, "Rubric", "rubric", ours))
                .asFastAs(4, side(bench, "Hibernate Validator on a ready bean", "hibernateValidator", theirs))
                .report();
    }

    private static Side side(Bench bench, String name, String method, List<List<String>> faultsFound) {
        TimeValue iteration = TimeValue.milliseconds(bench.size(500));
        Options options = new OptionsBuilder()
                .include(Validating.class.getName() + "." + method + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(1)
                .warmupIterations(6)
                .warmupTime(iteration)
                .measurementIterations(2)
                .measurementTime(iteration)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        return new Side(
                name,
                () -> new Side.Sample(
                        new Runner(options).runSingle().getPrimaryResult().getScore(), faultsFound.toString()));
    }
}
