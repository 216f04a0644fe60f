package dev.riffle.benchmarks.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.datasketches.sampling.ReservoirItemsSketch;
import org.apache.datasketches.sampling.VarOptItemsSketch;

/** Rows, each with the number of rows that it stands for. DataSketches takes no seed, so its samples never repeat. */
public final class Sample implements Method {
    private final List<long[]> rows = new ArrayList<>();
    private final List<Double> weights = new ArrayList<>();

    /** A simple random sample of a table whose size is known, by Knuth's selection sampling. */
    public static Sample uniform(Table table, int size, long seed) {
        Sample sample = new Sample();
        UniformRandomProvider random = Table.random(seed);
        double weight = Math.max(1, table.rows() / (double) size);
        long[] left = {table.rows()};
        table.scan(row -> {
            if (random.nextLong(left[0]--) < size - sample.rows.size()) {
                sample.add(row, weight);
            }
        });
        return sample;
    }

    static Sample reservoir(Table table, int size) {
        ReservoirItemsSketch<long[]> sketch = ReservoirItemsSketch.newInstance(size);
        table.scan(sketch::update);
        Sample sample = new Sample();
        double weight = sketch.getN() / (double) sketch.getNumSamples();
        Arrays.stream(sketch.getSamples()).forEach(row -> sample.add(row, weight));
        return sample;
    }

    /** Samples rows in proportion to their importance, and never one whose importance is 0. */
    static Sample varOpt(Table table, int size, ToDoubleFunction<long[]> importance) {
        VarOptItemsSketch<long[]> sketch = VarOptItemsSketch.newInstance(size);
        table.scan(row -> {
            double weight = importance.applyAsDouble(row);
            if (weight > 0) {
                sketch.update(row, weight);
            }
        });
        Sample sample = new Sample();
        sketch.getSketchSamples()
                .forEach(held ->
                        sample.add(held.getItem(), held.getWeight() / importance.applyAsDouble(held.getItem())));
        return sample;
    }

    public void add(long[] row, double weight) {
        // A copy lies next to the one before it, so that scanning the sample does not wait for memory.
        rows.add(row.clone());
        weights.add(weight);
    }

    public List<long[]> rows() {
        return rows;
    }

    public double weight(int row) {
        return weights.get(row);
    }

    @Override
    public Result answer(Question question) {
        Tally tally = new Tally(question);
        for (int row = 0; row < rows.size(); row++) {
            tally.add(rows.get(row), weights.get(row));
        }
        return tally.result();
    }
}
