package dev.riffle.cell;

import dev.riffle.RiffleException;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.expression.Range;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One division of all rows into cells. */
public final class Family {
    private final FamilySpec spec;
    private final List<Axis> axes;
    private List<Integer> groups;
    private boolean dropped;
    private CellTable cells;

    public Family(FamilySpec spec) {
        this.spec = spec;
        this.axes = spec.axes().stream().map(Axis::new).toList();
        this.groups = spec.groups();
        this.cells = new CellTable(groups.size(), axes.size(), 0);
    }

    public FamilySpec spec() {
        return spec;
    }

    /** The group columns that are left. */
    public List<Integer> groups() {
        return groups;
    }

    /** Whether the family has lost all its group columns. It then has no cells and holds no rows. */
    public boolean isDropped() {
        return dropped;
    }

    /** In the order in which they came. */
    public List<Cell> cells() {
        return cells.inOrder();
    }

    /** The cells of each group. */
    public Map<CellKey, List<Cell>> byGroup() {
        Map<CellKey, List<Cell>> byGroup = new LinkedHashMap<>();
        for (Cell cell : cells()) {
            byGroup.computeIfAbsent(cell.key().group(), group -> new ArrayList<>(1))
                    .add(cell);
        }
        return byGroup;
    }

    /** Whether an axis has more than this multiple of its limit of ranges. */
    public boolean hasRangesBeyond(int multiple) {
        for (int axis = 0; axis < axes.size(); axis++) {
            if (axes.get(axis).size() > multiple * spec.axes().get(axis).maxRanges()) {
                return true;
            }
        }
        return false;
    }

    /** What the cell's key and statistics say about a column. */
    public Range range(Cell cell, int column) {
        int group = groups.indexOf(column);
        if (group >= 0) {
            return Range.of(cell.key().value(group, spec.schema().type(column)));
        }
        int slot = spec.tracked().slot(column);
        return slot < 0 ? Range.ANY : cell.stats().range(slot);
    }

    /** Forgets cells that have no rows left. If rows come again, they start at threshold 1. */
    public void forget(Set<Cell> empty) {
        cells().removeIf(empty::contains);
        regroup();
        if (cells().isEmpty() && spec.groups().isEmpty() && axes.isEmpty()) {
            open(new CellKey(new String[0], new long[0]));
        }
    }

    /** Leaves one cell for each group, now and from here on. */
    public void dropRanges() {
        boolean changed = false;
        for (Axis axis : axes) {
            changed |= axis.collapse();
        }
        if (changed) {
            regroup();
        }
    }

    /** Whether some axis has several ranges. */
    public boolean hasRanges() {
        return axes.stream().anyMatch(axis -> axis.size() > 1);
    }

    public void dropLastGroupColumn() {
        keepGroupColumns(groups.size() - 1);
        regroup();
    }

    /** Takes over the cells of a family with the same spec, which must not be used again. */
    public void merge(Family other) {
        boolean changed = other.groups.size() < groups.size();
        if (changed) {
            keepGroupColumns(other.groups.size());
        }
        for (int axis = 0; axis < axes.size(); axis++) {
            changed |= axes.get(axis).unite(other.axes.get(axis));
        }
        if (changed) {
            regroup();
        }
        other.cells().forEach(this::add);
    }

    /** Adds a cell that lies within this family's ranges, merging it with the one that is there. */
    public void add(Cell cell) {
        if (isDropped()) {
            return;
        }
        cell.rekey(cell.key().within(groups.size(), axes));
        Cell present = cells.find(cell.key());
        if (present == null) {
            cells.put(cell);
        } else {
            present.merge(cell);
        }
    }

    /** Writes the number of group columns and the ranges of these cells. */
    public void writeGrid(ByteWriter out, Collection<Cell> written) {
        out.count(groups.size());
        for (int axis = 0; axis < axes.size(); axis++) {
            int current = axis;
            axes.get(axis)
                    .write(out, written.stream().mapToLong(cell -> cell.key().start(current)));
        }
    }

    /** A family without cells, on the grid that {@link #writeGrid} wrote. */
    public static Family readGrid(FamilySpec spec, ByteReader in) {
        Family family = new Family(spec);
        int groups = in.count();
        if (groups > spec.groups().size()) {
            throw ByteReader.damaged(spec.name() + " has " + groups + " group columns");
        }
        family.keepGroupColumns(groups);
        family.regroup();
        family.axes.forEach(axis -> axis.read(in));
        return family;
    }

    private void keepGroupColumns(int count) {
        groups = List.copyOf(spec.groups().subList(0, count));
        dropped = count == 0 && !spec.groups().isEmpty();
    }

    List<Axis> axes() {
        return axes;
    }

    CellTable table() {
        return cells;
    }

    RiffleException lacksCell() {
        return ByteReader.damaged("a held row has no cell in " + spec.name());
    }

    Cell open(CellKey key) {
        Cell cell = new Cell(spec, key, new Stats(spec.tracked()));
        cells.put(cell);
        return cell;
    }

    /** Merges the cells that have come to share a key. */
    void regroup() {
        Collection<Cell> old = cells();
        cells = new CellTable(groups.size(), axes.size(), dropped ? 0 : old.size());
        old.forEach(this::add);
    }
}
