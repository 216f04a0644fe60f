package dev.riffle.maintain;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.Shelf;
import dev.riffle.cell.Buckets;
import dev.riffle.cell.ColumnScale;
import dev.riffle.cell.Selection;
import dev.riffle.definition.Shape;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.Region;
import dev.riffle.format.RowBlock;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.RowSizes;
import dev.riffle.synopsis.Placement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Lays a run of rows out as a cluster sampling view: by structure, then in tiers of rank, then by region of the index.
 *
 * <p>A row's rank is its draw over its inclusion probability, and 0 for an outlier. The rows below any rank are
 * themselves a sample. Each tier is twice the size of the one before, so a query that stops early fetches at most
 * about twice what it reads.
 */
final class Clustering {
    static final int BLOCK_ROWS = 1024;
    private static final long BLOCK_BYTES = 2 << 20;
    private static final List<Shelf> SHELVES = List.of(Shelf.values());
    // A row that a structure samples this much more densely than the overall sample lies with that structure.
    private static final double DENSER = 2;

    private final List<ColumnScale> scales;
    private final BlockWriter writer;
    private final long run;
    private final List<RowRuns.Written> blocks = new ArrayList<>();

    Clustering(Shape shape, BlockWriter writer, long run) {
        this.scales = Region.scales(shape);
        this.writer = writer;
        this.run = run;
    }

    /** Returns the blocks, each with the places of its rows among these. */
    List<RowRuns.Written> write(Placement placement) {
        Columns rows = placement.rows();
        // Each row is looked at once, and then only its number moves.
        long[] ranks = new long[rows.size()];
        int[] shelves = new int[rows.size()];
        for (int row = 0; row < rows.size(); row++) {
            if (!placement.holds(row)) {
                throw new IllegalStateException("A dropped row is to be written: " + rows.row(row));
            }
            ranks[row] = Codes.ofDouble(placement.isOutlier(row) ? 0 : rows.draw(row) / placement.probability(row));
            shelves[row] = SHELVES.indexOf(shelf(placement, row));
        }
        long[][] positions = new long[scales.size()][rows.size()];
        for (int scale = 0; scale < positions.length; scale++) {
            scales.get(scale).positions(rows, 0, rows.size(), positions[scale]);
        }
        long[] sizes = RowSizes.of(rows);
        int[][] byShelf = Buckets.of(shelves, SHELVES.size());
        for (int index = 0; index < byShelf.length; index++) {
            Shelf shelf = SHELVES.get(index);
            Selection order = new Selection(byShelf[index]);
            for (int end = order.size(); end > 0; ) {
                int start = fitsBlock(order, 0, end, sizes) ? 0 : order.halve(0, end, ranks);
                split(order, start, end, positions, sizes, 0, block -> write(shelf, block, rows, ranks, positions));
                end = start;
            }
        }
        return blocks;
    }

    private static Shelf shelf(Placement rows, int row) {
        if (rows.isOutlier(row)) {
            return Shelf.OUTLIER_HEAPS;
        }
        Shelf shelf = rows.probability(row) < DENSER * rows.overall()
                ? Shelf.TOTALS
                : rows.densest(row).spec().shelf();
        return shelf == Shelf.TOTALS ? Shelf.SECTION_RESERVOIRS : shelf;
    }

    private static boolean fitsBlock(Selection order, int from, int to, long[] sizes) {
        if (to - from > BLOCK_ROWS) {
            return false;
        }
        long bytes = 0;
        for (int place = from; place < to; place++) {
            bytes += sizes[order.row(place)];
        }
        return bytes <= BLOCK_BYTES || to - from == 1;
    }

    private static void split(
            Selection order, int from, int to, long[][] positions, long[] sizes, int depth, Consumer<int[]> blocks) {
        if (fitsBlock(order, from, to, sizes)) {
            // Times are stored as differences, which are short in order.
            if (positions.length > 0) {
                order.sort(from, to, positions[0]);
            }
            blocks.accept(order.rows(from, to));
            return;
        }
        int middle =
                positions.length == 0 ? (from + to) >>> 1 : order.halve(from, to, positions[depth % positions.length]);
        split(order, from, middle, positions, sizes, depth + 1, blocks);
        split(order, middle, to, positions, sizes, depth + 1, blocks);
    }

    private void write(Shelf shelf, int[] block, Columns rows, long[] ranks, long[][] positions) {
        long lowest = Long.MAX_VALUE;
        for (int row : block) {
            lowest = Math.min(lowest, ranks[row]);
        }
        BlockInfo info = new RowBlock(run, rows.pick(block))
                .write(writer, shelf, blocks.size(), Codes.toDouble(lowest), Region.around(positions, block));
        blocks.add(new RowRuns.Written(info, block));
    }
}
