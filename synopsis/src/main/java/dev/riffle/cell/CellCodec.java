package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import java.util.BitSet;
import java.util.function.IntFunction;

/** The bytes of a family's grid, and of the keys and the thresholds of some of its cells. */
public final class CellCodec {
    private CellCodec() {}

    /** Writes the number of group columns, which is 1 too high for an absent family, and the ranges of these cells. */
    public static void writeGrid(ByteWriter out, Family family, int[] cells) {
        out.count(family.groups().size() + (family.isAbsent() ? 1 : 0));
        for (int axis = 0; axis < family.axes().size(); axis++) {
            BitSet used = new BitSet();
            for (int cell : cells) {
                used.set(family.axes().get(axis).recall(family.start(cell, axis)));
            }
            family.axes().get(axis).write(out, used);
        }
    }

    /** A family without cells, on that grid. */
    public static Family readGrid(ByteReader in, FamilySpec spec) {
        int groups = in.count();
        boolean isAbsent =
                spec.is(FamilySpec.Trait.OPTIONAL) && groups == spec.groups().size() + 1;
        if (groups > spec.groups().size() && !isAbsent) {
            throw ByteReader.damaged(spec.name() + " has " + groups + " group columns");
        }
        Family family = isAbsent ? Family.absent(spec) : new Family(spec, groups);
        family.axes().forEach(axis -> axis.read(in));
        return family;
    }

    /** Writes these cells whole, with the statistics that are given for each. */
    public static void write(ByteWriter out, Family family, int[] cells, IntFunction<Stats> stats) {
        writeGrid(out, family, cells);
        writeKeys(out, family, cells);
        family.cells().writeStatistics(out, cells, stats);
        CellSketches sketches = family.cells().sketches();
        for (int i = 0; sketches != null && i < cells.length; i++) {
            sketches.write(out, cells[i]);
        }
        writeThresholds(out, family, cells);
    }

    /** A family of the cells that were written whole. If the spec has no heaps, their cut-offs are left unread. */
    public static Family read(ByteReader in, FamilySpec spec) {
        Family family = readGrid(in, spec);
        readKeys(in, family);
        family.cells().readStatistics(in);
        CellSketches sketches = family.cells().sketches();
        for (int cell = 0; sketches != null && cell < family.cells().size(); cell++) {
            sketches.read(in, cell);
        }
        readThresholds(in, family, 0);
        return family;
    }

    public static void writeKeys(ByteWriter out, Family family, int[] cells) {
        KeyTable keys = family.keys();
        int groups = family.groups().size();
        out.count(cells.length);
        for (int cell : cells) {
            for (int group = 0; group < groups; group++) {
                family.values().get(group).write(out, (int) keys.get(cell, group));
            }
            for (int part = groups; part < keys.width; part++) {
                // Starts end in zero bits, which a varint drops once they lead.
                out.signed(Long.reverse(keys.get(cell, part)));
            }
        }
    }

    /** Opens the cells, with the next numbers. They have threshold 1 until {@link #readThresholds}. */
    public static void readKeys(ByteReader in, Family family) {
        KeyTable keys = family.keys();
        int groups = family.groups().size();
        long[] key = new long[keys.width];
        // A key without parts takes no bytes, and there is at most one.
        int count = key.length > 0 ? in.length() : in.flag() ? 1 : 0;
        keys.reserve(count);
        if (!family.hasRanges() && groups == 1) {
            family.values().get(0).reserve(count);
        }
        for (int left = count; left > 0; left--) {
            for (int group = 0; group < groups; group++) {
                key[group] = family.values().get(group).read(in);
            }
            for (int part = groups; part < key.length; part++) {
                key[part] = family.axes().get(part - groups).startAround(Long.reverse(in.signed()));
            }
            if (family.isDropped() || keys.size() != keys.add(key, 0)) {
                throw ByteReader.damaged(family.spec().name() + " has a cell too many");
            }
        }
        family.cells().openUpTo(keys.size());
    }

    public static void writeThresholds(ByteWriter out, Family family, int[] cells) {
        for (int cell : cells) {
            out.count(family.cells().level(cell));
        }
        Cutoffs cutoffs = family.cells().cutoffs();
        for (int slot = 0; cutoffs != null && slot < family.spec().tracked().measures(); slot++) {
            // Neighbours often share their cut-offs, and those that were given up would take ten bytes each.
            long low = 0;
            long high = 0;
            for (int cell : cells) {
                out.signed(cutoffs.low(cell, slot) - low);
                out.signed(cutoffs.high(cell, slot) - high);
                low = cutoffs.low(cell, slot);
                high = cutoffs.high(cell, slot);
            }
        }
    }

    /** Reads those of the cells from a number on. */
    public static void readThresholds(ByteReader in, Family family, int from) {
        Cells cells = family.cells();
        for (int cell = from; cell < cells.size(); cell++) {
            int level = in.count();
            if (level > Threshold.NONE) {
                throw ByteReader.damaged("a threshold has level " + level);
            }
            cells.lower(cell, level);
        }
        Cutoffs cutoffs = cells.cutoffs();
        for (int slot = 0; cutoffs != null && slot < family.spec().tracked().measures(); slot++) {
            long low = 0;
            long high = 0;
            for (int cell = from; cell < cells.size(); cell++) {
                low += in.signed();
                high += in.signed();
                cutoffs.widen(cell, slot, low, high);
            }
        }
    }
}
