package dev.riffle.cell;

import dev.riffle.expression.Range;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * One division of all rows into cells. A cell's key is the numbers of its group values and then the starts of its ranges.
 * Cells are numbered in the order in which they came, so that sums of doubles and the allocations made from them repeat.
 */
public final class Family {
    private final FamilySpec spec;
    private final List<Axis> axes;
    private final Cells cells;
    private List<Integer> groups;
    private List<ValueTable> values;
    private KeyTable keys;
    private boolean isAbsent;

    public Family(FamilySpec spec) {
        this(spec, spec.groups().size());
    }

    /** One that has only so many of its group columns left. */
    Family(FamilySpec spec, int groupColumns) {
        this.spec = spec;
        this.axes = spec.axes().stream().map(Axis::new).toList();
        this.cells = new Cells(spec);
        this.groups = List.copyOf(spec.groups().subList(0, groupColumns));
        this.values = newValues();
        this.keys = new KeyTable(groupColumns + axes.size());
    }

    /** One that has missed rows, and so can never have cells. */
    public static Family absent(FamilySpec spec) {
        Family family = new Family(spec);
        family.isAbsent = true;
        return family;
    }

    boolean isAbsent() {
        return isAbsent;
    }

    public FamilySpec spec() {
        return spec;
    }

    /** The group columns that are left. */
    public List<Integer> groups() {
        return groups;
    }

    /** Whether the family has lost all its group columns, or is absent. It then has no cells and holds no rows. */
    public boolean isDropped() {
        return isAbsent || (groups.isEmpty() && !spec.groups().isEmpty());
    }

    /** Whether a row can owe its place in the sample to one of its cells. */
    public boolean holdsRows() {
        return !isDropped() && !spec.is(FamilySpec.Trait.ROWLESS);
    }

    public Cells cells() {
        return cells;
    }

    /** Makes room for so many more cells. */
    public void reserve(int more) {
        keys.reserve(more);
        cells.reserve(more);
    }

    /** About what its cells take on the heap, with their keys and their room to grow. */
    public long bytes() {
        return (long) Long.BYTES
                        * cells.capacity()
                        * (spec.tracked().words + spec.tracked().texts * 5L + 3L * keys.width + 8)
                + cells.extraBytes()
                + keyBulk();
    }

    /** About the bytes that long strings add to its keys, where they are written out for each cell. */
    public long keyBulk() {
        long bulk = 0;
        for (ValueTable column : values) {
            bulk += column.bulk(cells.size());
        }
        return bulk;
    }

    /** The position at which a cell's range on an axis starts. */
    public long start(int cell, int axis) {
        return keys.get(cell, groups.size() + axis);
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

    /** What a cell's key and statistics say about a column. */
    public Range range(int cell, int column) {
        int group = groups.indexOf(column);
        if (group >= 0) {
            return Range.of(values.get(group).value((int) keys.get(cell, group)));
        }
        int slot = spec.tracked().slot(column);
        return slot < 0 ? Range.ANY : cells.stats(cell).range(slot);
    }

    /** Forgets cells that have no rows left. If rows come again, they start at threshold 1. */
    public void forget(BitSet empty) {
        rekey(groups.size(), empty);
        if (keys.width == 0) {
            keys.add(new long[0], 0);
            cells.openUpTo(1);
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

    /** Spares a time axis the fine cells of rows that are old by these ages, which are of the same rows and later ones. */
    public void foresee(Ages ages) {
        axes.forEach(axis -> axis.foresee(ages));
    }

    /** Whether some axis has several ranges. */
    public boolean hasRanges() {
        for (Axis axis : axes) {
            if (axis.size() > 1) {
                return true;
            }
        }
        return false;
    }

    public void dropLastGroupColumn() {
        rekey(groups.size() - 1, new BitSet());
    }

    /** Takes in the cells of a family with the same spec. */
    public void merge(Family other) {
        boolean changed = other.groups.size() < groups.size() || (other.isAbsent && !isAbsent);
        isAbsent |= other.isAbsent;
        for (int axis = 0; axis < axes.size(); axis++) {
            changed |= axes.get(axis).unite(other.axes.get(axis));
        }
        if (changed) {
            rekey(Math.min(groups.size(), other.groups.size()), new BitSet());
        }
        if (isDropped()) {
            return;
        }
        int[] numbers = number(other.keys, other.values, new BitSet());
        cells.openUpTo(keys.size());
        for (int cell = 0; cell < numbers.length; cell++) {
            cells.merge(numbers[cell], other.cells, cell);
        }
    }

    List<Axis> axes() {
        return axes;
    }

    List<ValueTable> values() {
        return values;
    }

    KeyTable keys() {
        return keys;
    }

    /** Merges the cells whose ranges have become one. */
    void regroup() {
        rekey(groups.size(), new BitSet());
    }

    private void rekey(int groupColumns, BitSet forgotten) {
        KeyTable oldKeys = keys;
        List<ValueTable> oldValues = values;
        groups = List.copyOf(groups.subList(0, groupColumns));
        // Values keep their numbers, by which a condenser's rates find their groups, unless some may have gone.
        values = forgotten.isEmpty() ? List.copyOf(values.subList(0, groupColumns)) : newValues();
        keys = new KeyTable(groupColumns + axes.size());
        BitSet skipped = (BitSet) forgotten.clone();
        skipped.set(0, isDropped() ? oldKeys.size() : 0);
        cells.renumber(number(oldKeys, oldValues, skipped));
    }

    /** Adds the keys of cells that lie within this family's, and gives the number of each, or -1 if it is skipped. */
    private int[] number(KeyTable from, List<ValueTable> fromValues, BitSet skipped) {
        int[] numbers = new int[from.size()];
        Arrays.fill(numbers, -1);
        int[] chosen = new int[Window.ROWS];
        long[][] parts = new long[keys.width][Window.ROWS];
        long[] work = new long[Window.ROWS];
        int[] found = new int[Window.ROWS];
        for (int next = skipped.nextClearBit(0); next < numbers.length; ) {
            int count = 0;
            for (; count < chosen.length && next < numbers.length; next = skipped.nextClearBit(next + 1)) {
                chosen[count++] = next;
            }
            for (int group = 0; group < groups.size(); group++) {
                from.copy(group, chosen, count, parts[group]);
                values.get(group).adopt(fromValues.get(group), parts[group], count);
            }
            for (int axis = 0; axis < axes.size(); axis++) {
                from.copy(fromValues.size() + axis, chosen, count, work);
                if (!axes.get(axis).starts(work, count, false, found, parts[groups.size() + axis])) {
                    throw Axis.outside();
                }
            }
            keys.number(parts, count, true, work, found, 0);
            for (int i = 0; i < count; i++) {
                numbers[chosen[i]] = found[i];
            }
        }
        return numbers;
    }

    private List<ValueTable> newValues() {
        return groups.stream()
                .map(column -> new ValueTable(spec.schema().type(column)))
                .toList();
    }
}
