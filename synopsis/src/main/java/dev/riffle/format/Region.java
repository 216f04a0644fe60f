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
import java.util.ArrayList;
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

    /** Fewer boxes that cover the same: a box that differs from the last in the first column only, and meets it, joins it. */
    public static List<Region> condensed(List<Region> regions) {
        List<Region> sorted = new ArrayList<>(regions);
        sorted.sort((first, second) -> Arrays.compare(first.ends, second.ends));
        List<Region> fewer = new ArrayList<>();
        for (Region next : sorted) {
            Region last = fewer.isEmpty() ? null : fewer.get(fewer.size() - 1);
            int length = next.ends.length;
            if (last == null
                    || (length > 0
                            && (next.ends[0] > last.ends[1]
                                    || !Arrays.equals(next.ends, 2, length, last.ends, 2, length)))) {
                fewer.add(new Region(next.ends.clone()));
            } else if (length > 0) {
                last.ends[1] = Math.max(last.ends[1], next.ends[1]);
            }
        }
        return fewer;
    }

    public boolean overlapsAny(List<Region> others) {
        for (int i = 0; i < others.size(); i++) {
            if (overlaps(others.get(i))) {
                return true;
            }
        }
        return false;
    }

    private boolean overlaps(Region other) {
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
