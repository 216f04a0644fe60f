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
        out.count(cells.size());
        cells.forEach(cell -> cell.key().write(out));
        cells.forEach(cell -> stats.apply(cell).write(out));
    }

    /** The cells are not yet in the family, and have threshold 1 until {@link #readThresholds}. */
    public static List<Cell> readCells(ByteReader in, Family family) {
        FamilySpec spec = family.spec();
        List<CellKey> keys = new ArrayList<>();
        for (int left = in.length(); left > 0; left--) {
            keys.add(CellKey.read(in, family.groups().size(), spec.axes().size()));
        }
        List<Cell> cells = new ArrayList<>(keys.size());
        keys.forEach(key -> cells.add(new Cell(spec, key, Stats.read(spec.tracked(), in))));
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
