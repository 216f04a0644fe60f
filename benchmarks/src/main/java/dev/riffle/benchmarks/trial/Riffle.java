package dev.riffle.benchmarks.trial;

import dev.riffle.answer.Answer;
import dev.riffle.answer.Composition;
import dev.riffle.answer.Estimate;
import dev.riffle.benchmarks.report.Figures;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.query.QueryEngine;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.testing.fixture.MemorySynopsis;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** A synopsis made by the product's condensers, deltas and blocks, and asked in SQL. */
public final class Riffle implements Method {
    public static final String LABEL = "Riffle";

    private static final int TASKS = 2;
    private static final int SNAPSHOTS = 5;
    private static final long CACHE_BYTES = 2L << 30;

    private final Table table;
    private final Snapshot snapshot;
    private final QueryEngine engine = new QueryEngine(CACHE_BYTES);

    private long rowsRead;

    private Riffle(Table table, Snapshot snapshot) {
        this.table = table;
        this.snapshot = snapshot;
    }

    /** Streams the table once, under a definition that has these lines of YAML beside its columns. */
    public static Riffle of(Table table, String structures, int budget, long seed) {
        String columns = table.columns().stream()
                .map(name -> name + ": long")
                .collect(Collectors.joining(", ", "name: t\ncolumns: {", "}\n"));
        Shape shape = DefinitionReader.parse(
                        columns + structures, Path.of("."), List.of("budget=" + budget, "seed=" + seed))
                .shape();
        MemorySynopsis synopsis = new MemorySynopsis(shape, TASKS);
        Draws draws = new Draws(seed);
        long publishEvery = 1 + table.rows() / SNAPSHOTS;
        long[] added = {0};
        table.scan(values -> {
            Row.Builder row = new Row.Builder(shape.schema());
            for (int column = 0; column < values.length; column++) {
                if (values[column] != Table.NULL) {
                    row.code(column, values[column]);
                }
            }
            long position = added[0]++;
            synopsis.add((int) (position % TASKS), row.build(draws.ofPosition(0, position)));
            if (added[0] % publishEvery == 0) {
                synopsis.publish();
            }
        });
        return new Riffle(table, synopsis.publish());
    }

    @Override
    public Result answer(Question question) {
        return answer(question, "");
    }

    /** The same synopsis, asked with a clause such as {@code ROWS 1000} after WITH. */
    public Method with(String target) {
        return question -> answer(question, " WITH " + target);
    }

    private Result answer(Question question, String clause) {
        Answer answer = engine.query(question.sql(table) + clause, name -> snapshot, null);
        rowsRead += answer.rowsRead();
        int keys = question.keys().size();
        Map<Aggregate, Map<Long, Result.Value>> values = new EnumMap<>(Aggregate.class);
        for (int row = 0; row < answer.rows().size(); row++) {
            long group = 0;
            for (Object key : answer.rows().get(row).subList(0, keys)) {
                group = Question.extend(group, key == null ? Table.NULL : (Long) key);
            }
            for (int call = 0; call < question.aggregates().size(); call++) {
                Estimate estimate = answer.estimate(row, keys + call);
                if (estimate.value() != null) {
                    Result.Value value = new Result.Value(
                            estimate.doubleValue(),
                            estimate.doubleLow(),
                            estimate.doubleHigh(),
                            estimate.exact(),
                            estimate.support());
                    values.computeIfAbsent(question.aggregates().get(call), absent -> new HashMap<>())
                            .put(group, value);
                }
            }
        }
        return new Result(values);
    }

    /** By all its answers so far. */
    public long rowsRead() {
        return rowsRead;
    }

    public Composition composition() {
        return engine.composition(snapshot);
    }

    /** What the snapshot stores. A peer of equal rows needs only the bytes of the rows. */
    public String footprint() {
        Predicate<BlockInfo> header = block -> block.content() == Content.HEADER;
        Predicate<BlockInfo> rows = block -> block.content() == Content.ROWS;
        return Figures.whole(total(header, BlockInfo::rowsStored)) + " rows in " + kilobytes(rows) + " and "
                + Figures.whole(total(header, BlockInfo::cells)) + " cells in " + kilobytes(rows.negate());
    }

    private String kilobytes(Predicate<BlockInfo> blocks) {
        return Figures.whole(Math.round((double) total(blocks, BlockInfo::bytes) / 1000)) + " kB";
    }

    private long total(Predicate<BlockInfo> blocks, ToLongFunction<BlockInfo> property) {
        return snapshot.partitions().values().stream()
                .flatMap(List::stream)
                .filter(blocks)
                .mapToLong(property)
                .sum();
    }
}
