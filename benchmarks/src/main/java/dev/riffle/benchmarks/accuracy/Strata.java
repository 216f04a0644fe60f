package dev.riffle.benchmarks.accuracy;

import static java.util.Objects.requireNonNull;

import dev.riffle.benchmarks.trial.Question;
import dev.riffle.benchmarks.trial.Sample;
import dev.riffle.benchmarks.trial.Table;
import dev.riffle.cell.Moments;
import dev.riffle.definition.Allocation;
import dev.riffle.structure.WaterLevel;
import dev.riffle.structure.strata.Group;
import dev.riffle.structure.strata.LqSums;
import dev.riffle.structure.strata.Shares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;

/** The groups of a finished table, and the relative standard errors that sample sizes give them. */
final class Strata {
    private final Question question;
    private final Map<Long, Group> groups = new TreeMap<>();

    private final List<int[]> values;

    Strata(Table table, Question question) {
        this.question = question;
        Map<Long, Moments> moments = new HashMap<>();
        Map<Long, long[]> examples = new HashMap<>();
        table.scan(row -> {
            moments.merge(question.group(row), Moments.of((double) row[question.measure()], 1), Moments::plus);
            examples.putIfAbsent(question.group(row), row);
        });
        moments.forEach((group, own) -> groups.put(group, new Group(Math.round(own.count()), List.of(own))));
        values = question.keys().stream()
                .map(key -> groups.keySet().stream()
                        .mapToInt(group -> Math.toIntExact(requireNonNull(examples.get(group))[key]))
                        .toArray())
                .toList();
    }

    /** As in the paper: the rule sees the whole table first and has the whole budget, with no outliers set apart. */
    private double[] sizes(Allocation allocation, int budget) {
        List<Group> all = List.copyOf(groups.values());
        LqSums sums = new LqSums(all.size(), 1);
        for (int group = 0; group < all.size(); group++) {
            sums.add(group, all.get(group).rows(), all.get(group).measures()::get);
        }
        double[] shares = Shares.of(allocation, sums, values);
        double[] rows = all.stream().mapToDouble(group -> (double) group.rows()).toArray();
        double level = WaterLevel.of(rows, shares, budget);
        return IntStream.range(0, rows.length)
                .mapToDouble(group -> Math.min(rows[group], level * shares[group]))
                .toArray();
    }

    DoubleSummaryStatistics errors(Allocation allocation, int budget) {
        List<Group> all = List.copyOf(groups.values());
        double[] sizes = sizes(allocation, budget);
        return IntStream.range(0, sizes.length)
                .mapToDouble(group -> all.get(group).rse(sizes[group]))
                .summaryStatistics();
    }

    /** A simple random sample of each group, of the size that the rule gives it. */
    Sample sample(Table table, Allocation allocation, int budget, long seed) {
        Map<Long, List<long[]>> rows = new TreeMap<>();
        table.scan(row -> rows.computeIfAbsent(question.group(row), absent -> new ArrayList<>())
                .add(row));
        PrimitiveIterator.OfDouble sizes =
                Arrays.stream(sizes(allocation, budget)).iterator();
        UniformRandomProvider random = Table.random(seed);
        Sample sample = new Sample();
        for (List<long[]> group : rows.values()) {
            int size = (int) Math.max(1, Math.round(sizes.nextDouble()));
            ListSampler.sample(random, group, size).forEach(row -> sample.add(row, group.size() / (double) size));
        }
        return sample;
    }

    DoubleSummaryStatistics errors(Sample sample) {
        Map<Long, Long> sizes =
                sample.rows().stream().collect(Collectors.groupingBy(question::group, Collectors.counting()));
        return groups.entrySet().stream()
                .mapToDouble(group -> group.getValue().rse((double) sizes.getOrDefault(group.getKey(), 0L)))
                .summaryStatistics();
    }
}
