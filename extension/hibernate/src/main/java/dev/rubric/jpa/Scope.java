package dev.rubric.jpa;

import dev.rubric.Behaviour;
import java.util.List;
import java.util.function.Function;

/**
 * A named filter with arguments, attached in Java.
 *
 * <pre>{@code
 * schemas.with("Order", order -> order.add(new Scope("over", arguments -> Filter.gt("total", arguments.get(0)))));
 * orders.scope("over", 100).all();
 * }</pre>
 */
public record Scope(String name, Function<List<Object>, Filter> filter) implements Behaviour.Extension {}
