package dev.riffle.format;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.Cell;
import dev.riffle.cell.CellKey;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.cell.Stats;
import dev.riffle.cell.Threshold;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Lists of cells: their keys and statistics, and apart from those their thresholds and cut-offs. */
public final class CellCodec {
    private CellCodec() {}

    public static void writeCells(ByteWriter out, List<Cell> cells, Function<Cell, Stats> stats) {
        writeKeys(out, cells);
        cells.forEach(cell -> stats.apply(cell).write(out));
    }

    public static void writeKeys(ByteWriter out, List<Cell> cells) {
        out.count(cells.size());
        cells.forEach(cell -> cell.key().write(out));
    }

    /** The cells are not yet in the family, and have threshold 1 until {@link #readThresholds}. */
    public static List<Cell> readCells(ByteReader in, Family family) {
        List<Cell> cells = readKeys(in, family);
        cells.forEach(cell -> cell.fill(Stats.read(family.spec().tracked(), in)));
        return cells;
    }

    /** The same for cells whose statistics are yet to be filled in. */
    public static List<Cell> readKeys(ByteReader in, Family family) {
        FamilySpec spec = family.spec();
        List<Cell> cells = new ArrayList<>();
        // A key without parts takes no bytes, and there is at most one.
        boolean hasParts = family.groups().size() + spec.axes().size() > 0;
        for (int left = hasParts ? in.length() : in.flag() ? 1 : 0; left > 0; left--) {
            cells.add(Cell.unread(
                    spec, CellKey.read(in, family.groups().size(), spec.axes().size())));
        }
        return cells;
    }

    public static void writeThresholds(ByteWriter out, FamilySpec spec, List<Cell> cells) {
        cells.forEach(cell -> out.count(cell.level()));
        for (int slot = 0; spec.hasHeaps() && slot < spec.tracked().measures(); slot++) {
            for (Cell cell : cells) {
                Cutoffs cutoffs = requireNonNull(cell.cutoffs());
                out.signed(cutoffs.low(slot));
                out.signed(cutoffs.high(slot));
            }
        }
    }

    public static void readThresholds(ByteReader in, FamilySpec spec, List<Cell> cells) {
        for (Cell cell : cells) {
            int level = in.count();
            if (level > Threshold.NONE) {
                throw ByteReader.damaged("a threshold has level " + level);
            }
            cell.lower(level);
        }
        for (int slot = 0; spec.hasHeaps() && slot < spec.tracked().measures(); slot++) {
            for (Cell cell : cells) {
                requireNonNull(cell.cutoffs()).widen(slot, in.signed(), in.signed());
            }
        }
    }
}
