package dev.riffle.format;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.ColumnScale;
import dev.riffle.cell.Scale;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Range;
import dev.riffle.row.Row;
import java.util.Arrays;
import java.util.List;

/** A box in the space of the index columns: the least and greatest position on each. */
public final class Region {
    private final long[] ends;

    private Region(long[] ends) {
        this.ends = ends;
    }

    /** The scales of the index columns, without the split points that would blur them. */
    public static List<ColumnScale> scales(Shape shape) {
        return shape.index().stream()
                .map(index -> new ColumnScale(index.column(), shape.schema().type(index.column())))
                .toList();
    }

    static Region around(List<ColumnScale> scales, List<Row> rows) {
        long[] ends = new long[2 * scales.size()];
        for (int i = 0; i < scales.size(); i++) {
            ends[2 * i] = rows.stream().mapToLong(scales.get(i)::position).min().orElseThrow();
            ends[2 * i + 1] =
                    rows.stream().mapToLong(scales.get(i)::position).max().orElseThrow();
        }
        return new Region(ends);
    }

    /** The box that holds every row within the bounds. */
    public static Region of(List<ColumnScale> scales, Bounds bounds) {
        long[] ends = new long[2 * scales.size()];
        for (int i = 0; i < scales.size(); i++) {
            ColumnScale scale = scales.get(i);
            Range range = bounds.range(scale.column());
            Object low = range.low();
            Object high = range.high();
            ends[2 * i] = range.hasNulls() || low == null ? Scale.NULL : scale.ofValue(low);
            ends[2 * i + 1] = !range.hasValues() ? Scale.NULL : high == null ? Long.MAX_VALUE : scale.ofValue(high);
        }
        return new Region(ends);
    }

    public static Region of(BlockInfo block) {
        ByteReader in = new ByteReader(block.bounds());
        long[] ends = new long[block.bounds().length / Long.BYTES];
        Arrays.setAll(ends, end -> in.fixed());
        return new Region(ends);
    }

    public boolean overlaps(Region other) {
        for (int low = 0; low < ends.length; low += 2) {
            if (ends[low] > other.ends[low + 1] || other.ends[low] > ends[low + 1]) {
                return false;
            }
        }
        return true;
    }

    byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        Arrays.stream(ends).forEach(out::fixed);
        return out.toBytes();
    }
}
