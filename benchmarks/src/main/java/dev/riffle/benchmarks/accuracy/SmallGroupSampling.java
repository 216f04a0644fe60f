package dev.riffle.benchmarks.accuracy;

import dev.riffle.benchmarks.trial.Method;
import dev.riffle.benchmarks.trial.Question;
import dev.riffle.benchmarks.trial.Result;
import dev.riffle.benchmarks.trial.Sample;
import dev.riffle.benchmarks.trial.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The two-pass method of Babcock, Chaudhuri and Das. Their data cannot be had, so this shows how much of a difference
 * from their figures is due to the data.
 */
final class SmallGroupSampling implements Method {
    private final Sample overall;
    private final List<BitSet> rareValues = new ArrayList<>();
    private final List<long[]> rareRows = new ArrayList<>();

    /** Each column's table takes its rarest values whole, up to half the rows of the overall sample. */
    SmallGroupSampling(Table table, List<Integer> values, int overallRows, long seed) {
        overall = Sample.uniform(table, overallRows, seed);
        long[][] counts = values.stream().map(long[]::new).toArray(long[][]::new);
        table.scan(row -> {
            for (int column = 0; column < counts.length; column++) {
                counts[column][(int) row[column]]++;
            }
        });
        for (long[] frequencies : counts) {
            BitSet rare = new BitSet();
            long rows = 0;
            for (int value : IntStream.range(0, frequencies.length)
                    .boxed()
                    .sorted(Comparator.comparingLong(value -> frequencies[value]))
                    .toList()) {
                rows += frequencies[value];
                rare.set(value, rows <= overallRows / 2);
            }
            rareValues.add(rare);
        }
        List<Integer> columns = IntStream.range(0, counts.length).boxed().toList();
        table.scan(row -> {
            if (isRare(row, columns)) {
                rareRows.add(row);
            }
        });
    }

    @Override
    public Result answer(Question question) {
        Sample chosen = new Sample();
        rareRows.stream().filter(row -> isRare(row, question.keys())).forEach(row -> chosen.add(row, 1));
        for (int row = 0; row < overall.rows().size(); row++) {
            if (!isRare(overall.rows().get(row), question.keys())) {
                chosen.add(overall.rows().get(row), overall.weight(row));
            }
        }
        return chosen.answer(question);
    }

    private boolean isRare(long[] row, List<Integer> columns) {
        for (int column : columns) {
            if (rareValues.get(column).get((int) row[column])) {
                return true;
            }
        }
        return false;
    }
}
