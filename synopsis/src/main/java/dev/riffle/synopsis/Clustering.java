package dev.riffle.synopsis;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.Shelf;
import dev.riffle.cell.ColumnScale;
import dev.riffle.definition.Shape;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.Region;
import dev.riffle.format.RowBlock;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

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

    private static final class Ranked {
    final Row row;
    final double rank;
    long position;

    Ranked(Row row, double rank) {
        this.row = row;
        this.rank = rank;
    }
}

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
Map<Shelf, List<Ranked>> shelves = new EnumMap<>(Shelf.class);
for (int row = 0; row < rows.size(); row++) {
    if (!rows.holds(row)) {
        throw new IllegalStateException("A dropped row is to be written: " + rows.row(row));
    }
    double rank = rows.isOutlier(row) ? 0 : rows.draw(row) / rows.probability(row);
    shelves.computeIfAbsent(shelf(rows, row), shelf -> new ArrayList<>()).add(new Ranked(rows.row(row), rank));
}
        shelves.forEach((shelf, ranked) -> {
            ranked.sort((first, second) -> Double.compare(first.rank, second.rank));
            for (int end = ranked.size(); end > 0; ) {
                int start = end <= BLOCK_ROWS ? 0 : end / 2;
                split(shelf, ranked.subList(start, end), 0);
                end = start;
            }
        });
        return blocks;
    }

    private static Shelf shelf(Placement rows, int row) {
    if (rows.isOutlier(row)) {
        return Shelf.OUTLIERS;
    }
    Shelf shelf = rows.probability(row) < DENSER * rows.overall() ? Shelf.TOTALS : rows.densest(row).spec().shelf();
    return shelf == Shelf.TOTALS ? Shelf.SECTIONS : shelf;
}

    private void split(Shelf shelf, List<Ranked> rows, int depth) {
        if (rows.size() <= BLOCK_ROWS) {
            double lowest = rows.stream().mapToDouble(ranked -> ranked.rank).min().orElseThrow();
            List<Row> plain = rows.stream().map(ranked -> ranked.row).toList();
            blocks.add(new Written(RowBlock.write(writer, shape, shelf, run, blocks.size(), plain, lowest), plain));
            return;
        }
        if (!scales.isEmpty()) {
            ColumnScale scale = scales.get(depth % scales.size());
            rows.forEach(ranked -> ranked.position = scale.position(ranked.row));
rows.sort((first, second) -> Long.compare(first.position, second.position));
        }
        split(shelf, rows.subList(0, rows.size() / 2), depth + 1);
        split(shelf, rows.subList(rows.size() / 2, rows.size()), depth + 1);
    }
}
