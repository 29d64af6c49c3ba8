package dev.rubric.benchmarks;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/** Runs sides in turn, in an order that rotates, and prints the median of the rounds' ratios. */
final class Comparison {
    static final String HEADER =
            "| Work | Time | Beside | Its time | Ratio (range) | Target | |\n|---|---|---|---|---|---|---|";

    private final String title;
    private final int warmUps;
    private final int rounds;
    private final Side ours;
    private final List<Peer> peers = new ArrayList<>();

    /** With {@code asSpeed}, the ratio is its time over ours; else ours over its. */
    private record Peer(Side side, boolean asSpeed, String target, DoublePredicate holds, int everyNthRound) {}

    Comparison(String title, int warmUps, int rounds, Side ours) {
        this.title = title;
        this.warmUps = warmUps;
        this.rounds = rounds;
        this.ours = ours;
    }

    Comparison atMost(double times, Side peer) {
        peers.add(new Peer(peer, false, "at most " + plain(times) + "×", ratio -> ratio <= times, 1));
        return this;
    }

    Comparison asFastAs(double times, Side peer) {
        peers.add(new Peer(peer, true, plain(times) + "× as fast", ratio -> ratio >= times, 1));
        return this;
    }

    /** A peer with no target. */
    Comparison beside(Side peer) {
        peers.add(new Peer(peer, false, "", ratio -> true, 1));
        return this;
    }

    /** A peer with no target, so slow that one round tells enough. */
    Comparison onceBeside(Side peer) {
        peers.add(new Peer(peer, true, "", ratio -> true, rounds));
        return this;
    }

    void report() throws Exception {
        Map<Side, Map<Integer, Side.Sample>> samples = new HashMap<>();
        Set<String> summaries = new LinkedHashSet<>();
        for (int round = -warmUps; round < rounds; round++) {
            List<Side> sides = new ArrayList<>(List.of(ours));
            for (Peer peer : peers) {
                if (round % peer.everyNthRound == 0) {
                    sides.add(peer.side);
                }
            }
            Collections.rotate(sides, round);
            for (Side side : sides) {
                Side.Sample sample = side.round().call();
                summaries.add(sample.work());
                if (summaries.size() > 1) {
                    throw new IllegalStateException(
                            title + ": " + side.name() + " did other work than the rest: " + summaries);
                } else if (round >= 0) {
                    samples.computeIfAbsent(side, unused -> new HashMap<>()).put(round, sample);
                }
            }
        }
        for (Peer peer : peers) {
            Map<Integer, Side.Sample> our = requireNonNull(samples.get(ours));
            Map<Integer, Side.Sample> their = requireNonNull(samples.get(peer.side));
            print(peer, our, their, sample -> new Side.Figure(title, sample.nanos(), true));
            if (requireNonNull(our.get(0)).also() != null) {
                print(
                        new Peer(peer.side, false, "at most 1×", ratio -> ratio <= 1, 1),
                        our,
                        their,
                        sample -> requireNonNull(sample.also()));
            }
        }
    }

    private static void print(
            Peer peer,
            Map<Integer, Side.Sample> our,
            Map<Integer, Side.Sample> their,
            Function<Side.Sample, Side.Figure> measure) {
        List<Double> ratios = new ArrayList<>();
        their.forEach((round, sample) -> {
            double ratio = measure.apply(requireNonNull(our.get(round))).value()
                    / measure.apply(sample).value();
            ratios.add(peer.asSpeed ? 1 / ratio : ratio);
        });
        double ratio = median(ratios);
        Side.Figure first = measure.apply(requireNonNull(our.get(0)));
        Function<Map<Integer, Side.Sample>, String> typical = side -> {
            double value = median(
                    side.values().stream().map(measure).map(Side.Figure::value).toList());
            return first.isTime() ? duration(value) : significant(value);
        };
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %s | %.2f×%s (%.2f–%.2f) | %s | %s |%n",
                first.title(),
                typical.apply(our),
                peer.side.name(),
                typical.apply(their),
                ratio,
                peer.asSpeed ? " as fast" : "",
                Collections.min(ratios),
                Collections.max(ratios),
                peer.target,
                peer.target.isEmpty() ? "" : peer.holds.test(ratio) ? "met" : "**missed**");
    }

    static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    private static double median(Collection<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    private static String duration(double nanos) {
        List<String> units = List.of("ns", "µs", "ms", "s");
        int unit = (int) Math.min(units.size() - 1, Math.log10(Math.max(1, nanos)) / 3);
        return significant(nanos / Math.pow(1000, unit)) + " " + units.get(unit);
    }

    private static String significant(double number) {
        return new BigDecimal(number, new MathContext(3)).toPlainString();
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
