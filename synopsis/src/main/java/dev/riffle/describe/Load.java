package dev.riffle.describe;

import dev.riffle.block.BlockInfo;
import dev.riffle.definition.Shape;
import dev.riffle.row.Columns;
import dev.riffle.row.RowSizes;
import dev.riffle.snapshot.EraView;
import java.util.Arrays;
import java.util.List;

/** How much of its two bounds, of rows and of bytes, one partition takes. */
public final class Load {
    private final Shape shape;
    private final long[] textBytes;
    private long rows;
    private long rowsSeen;

    Load(Shape shape) {
        this.shape = shape;
        textBytes = new long[shape.schema().size()];
    }

    /** Reads every row of a partition's eras. */
    public static Load of(Shape shape, List<EraView> eras) {
        Load load = new Load(shape);
        for (EraView era : eras) {
            load.addEra(era.header());
            era.forEachRows(era.rowBlocks(), (block, held) -> load.add(held.held()));
        }
        return load;
    }

    void addEra(BlockInfo header) {
        rowsSeen += header.rowsSeen();
    }

    void add(Columns more) {
        rows += more.size();
        for (int column = 0; column < textBytes.length; column++) {
            long[] sizes = new long[more.size()];
            RowSizes.addTexts(more, column, sizes);
            textBytes[column] += Arrays.stream(sizes).sum();
        }
    }

    public long rows() {
        return rows;
    }

    public long bytes() {
        return rows * RowSizes.withoutTexts(shape.schema())
                + Arrays.stream(textBytes).sum();
    }

    long bytes(int column) {
        return rows * Long.BYTES + textBytes[column];
    }

    boolean hasLongTexts(int column) {
        return RowSizes.bulk(1, rows, textBytes[column]) > 0;
    }

    boolean isSample() {
        return rows < rowsSeen;
    }

    /** How many rows like these both bounds allow. */
    long capacity() {
        return rows == 0
                ? shape.budget()
                : (long) Math.min(shape.budget(), shape.byteBudget() / (double) bytes() * (double) rows);
    }

    /** Whether rows like these meet the bound in bytes before the budget. */
    public boolean isWide() {
        return capacity() < shape.budget();
    }
}
