package dev.riffle.format;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.ColumnScale;
import dev.riffle.cell.Scale;
import dev.riffle.definition.Shape;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Range;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A box in the space of the index columns: the least and greatest position on each. */
public final class Region implements Comparable<Region> {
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

    /** The box around the rows at some places, given every row's position on each scale. */
    public static Region around(long[][] positions, int[] places) {
        long[] ends = new long[2 * positions.length];
        for (int scale = 0; scale < positions.length; scale++) {
            long least = Long.MAX_VALUE;
            long greatest = 0;
            for (int place : places) {
                least = Math.min(least, positions[scale][place]);
                greatest = Math.max(greatest, positions[scale][place]);
            }
            ends[2 * scale] = least;
            ends[2 * scale + 1] = greatest;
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

    /** Tells whether a box overlaps any of these, of which neighbours in the list should lie close together. */
    public static Predicate<Region> anyOf(List<Region> regions) {
        if (regions.size() == 1) {
            return regions.get(0)::overlaps;
        }
        long[] hull = regions.get(0).ends.clone();
        for (Region region : regions) {
            for (int low = 0; low < hull.length; low += 2) {
                hull[low] = Math.min(hull[low], region.ends[low]);
                hull[low + 1] = Math.max(hull[low + 1], region.ends[low + 1]);
            }
        }
        Region around = new Region(hull);
        Predicate<Region> first = anyOf(regions.subList(0, regions.size() / 2));
        Predicate<Region> second = anyOf(regions.subList(regions.size() / 2, regions.size()));
        return other -> around.overlaps(other) && (first.test(other) || second.test(other));
    }

    private boolean overlaps(Region other) {
        for (int low = 0; low < ends.length; low += 2) {
            if (ends[low] > other.ends[low + 1] || other.ends[low] > ends[low + 1]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int compareTo(Region other) {
        return Arrays.compare(ends, other.ends);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Region region && Arrays.equals(ends, region.ends);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(ends);
    }

    byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        Arrays.stream(ends).forEach(out::fixed);
        return out.toBytes();
    }
}
