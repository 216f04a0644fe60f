package dev.riffle.synopsis;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.Shelf;
import dev.riffle.cell.ColumnScale;
import dev.riffle.definition.Shape;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.Region;
import dev.riffle.format.RowBlock;
import dev.riffle.row.Codes;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Lays a run of rows out as a cluster sampling view: by structure, then in sections, then by region of the index.
 *
 * <p>A row's rank is its draw over its inclusion probability, and 0 for an outlier. The rows below any rank are
 * themselves a sample. Each section is twice the size of the one before, so a query that stops early fetches at most
 * about twice what it reads.
 */
final class Clustering {
    private static final int BLOCK_ROWS = 1024;
    // A row that a structure samples this much more densely than the overall sample lies with that structure.
    private static final double DENSER = 2;

    /** A block with its rows, in order. */
    record Written(BlockInfo info, List<Row> rows) {}

    private final Shape shape;
    private final List<ColumnScale> scales;
    private final BlockWriter writer;
    private final long run;
    private final List<Written> blocks = new ArrayList<>();

    Clustering(Shape shape, BlockWriter writer, long run) {
        this.shape = shape;
        this.scales = Region.scales(shape);
        this.writer = writer;
        this.run = run;
    }

    List<Written> write(Placement rows) {
        // Each row is looked at once, and then only its number moves.
        double[] ranks = new double[rows.size()];
        long[][] positions = new long[scales.size()][rows.size()];
        Shelf[] shelves = new Shelf[rows.size()];
        for (int row = 0; row < rows.size(); row++) {
            if (!rows.holds(row)) {
                throw new IllegalStateException("A dropped row is to be written: " + rows.row(row));
            }
            ranks[row] = rows.isOutlier(row) ? 0 : rows.draw(row) / rows.probability(row);
            shelves[row] = shelf(rows, row);
            for (int scale = 0; scale < positions.length; scale++) {
                positions[scale][row] = scales.get(scale).position(rows.row(row));
            }
        }
        long[] byRank = Arrays.stream(ranks).mapToLong(Codes::ofDouble).toArray();
        for (Shelf shelf : Shelf.values()) {
            Halving order = new Halving(IntStream.range(0, shelves.length)
                    .filter(row -> shelves[row] == shelf)
                    .toArray());
            for (int end = order.size(); end > 0; ) {
                int start = end <= BLOCK_ROWS ? 0 : order.halve(0, end, byRank);
                split(order, start, end, positions, 0, block -> write(shelf, block, rows, ranks));
                end = start;
            }
        }
        return blocks;
    }

    private static Shelf shelf(Placement rows, int row) {
        if (rows.isOutlier(row)) {
            return Shelf.OUTLIERS;
        }
        Shelf shelf = rows.probability(row) < DENSER * rows.overall()
                ? Shelf.TOTALS
                : rows.densest(row).spec().shelf();
        return shelf == Shelf.TOTALS ? Shelf.SECTIONS : shelf;
    }

    private static void split(Halving order, int from, int to, long[][] positions, int depth, Consumer<int[]> blocks) {
        if (to - from <= BLOCK_ROWS) {
            // Times are stored as differences, which are short in order.
            blocks.accept(positions.length == 0 ? order.rows(from, to) : order.sorted(from, to, positions[0]));
            return;
        }
        int middle =
                positions.length == 0 ? (from + to) >>> 1 : order.halve(from, to, positions[depth % positions.length]);
        split(order, from, middle, positions, depth + 1, blocks);
        split(order, middle, to, positions, depth + 1, blocks);
    }

    private void write(Shelf shelf, int[] block, Placement rows, double[] ranks) {
        double lowest =
                Arrays.stream(block).mapToDouble(row -> ranks[row]).min().orElseThrow();
        List<Row> plain = Arrays.stream(block).mapToObj(rows::row).toList();
        blocks.add(new Written(RowBlock.write(writer, shape, shelf, run, blocks.size(), plain, lowest), plain));
    }
}
