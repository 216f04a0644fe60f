package dev.riffle.benchmarks.trial;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * DataSketches' VarOpt at its best. No one weight suits every aggregate, so each aggregate of each measure gets a whole
 * sample of its own: by |x| for SUM, by 1 for COUNT, and by |x| plus the mean of |x| for AVG, which needs both.
 */
public final class VarOpt implements Method {
    private record Purpose(Aggregate aggregate, int measure) {}

    private final Table table;
    private final int size;
    private final ToDoubleFunction<long[]> interest;
    private final Map<Purpose, Sample> samples = new HashMap<>();

    /** {@code interest} is a positive factor of each row's weight, by which it can be told of a workload. */
    public VarOpt(Table table, int size, ToDoubleFunction<long[]> interest) {
        this.table = table;
        this.size = size;
        this.interest = interest;
    }

    @Override
    public Result answer(Question question) {
        Map<Aggregate, Map<Long, Result.Value>> values = new EnumMap<>(Aggregate.class);
        for (Aggregate aggregate : question.aggregates()) {
            Sample sample = samples.computeIfAbsent(new Purpose(aggregate, question.measure()), this::draw);
            values.put(aggregate, sample.answer(question).of(aggregate));
        }
        return new Result(values);
    }

    /** The one sample that it takes for the sum of a measure, to ask other things of. */
    public Method sampleOfSum(int measure) {
        return samples.computeIfAbsent(new Purpose(Aggregate.SUM, measure), this::draw);
    }

    private Sample draw(Purpose purpose) {
        ToDoubleFunction<long[]> magnitude =
                row -> row[purpose.measure] == Table.NULL ? 0 : Math.abs((double) row[purpose.measure]);
        ToDoubleFunction<long[]> weight = switch (purpose.aggregate) {
            case COUNT -> row -> 1;
            case SUM -> magnitude;
            case AVG -> {
                DoubleSummaryStatistics all = new DoubleSummaryStatistics();
                table.scan(row -> all.accept(magnitude.applyAsDouble(row)));
                double mean = all.getAverage();
                yield row -> magnitude.applyAsDouble(row) + mean;
            }
        };
        return Sample.varOpt(table, size, row -> weight.applyAsDouble(row) * interest.applyAsDouble(row));
    }
}
