package dev.riffle.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that a family's groups and its first axes make of its cells, numbered in the order of their first cells. */
public final class Nodes {
    private final Family family;
    private final int groups;
    private final int width;
    // Of the cells at the start. A family only adds to its keys, or else makes new ones.
    private final KeyTable keys;
    private final int[] ofCell;
    private final int size;
    // Null until it is needed, if each cell is a node of its own.
    private @Nullable KeyTable table;

    /** With no axes, the nodes are the groups. */
    public Nodes(Family family, int axes) {
        this.family = family;
        groups = family.groups().size();
        width = groups + axes;
        keys = family.keys();
        ofCell = new int[keys.size()];
        if (areCells()) {
            Arrays.setAll(ofCell, cell -> cell);
            size = ofCell.length;
        } else {
            size = table().size();
        }
    }

    /** Numbers items from 0 by their values in some columns, and gives each item's number. */
    public static int[] number(List<int[]> columns, int items) {
        KeyTable table = new KeyTable(columns.size());
        long[] key = new long[columns.size()];
        int[] numbers = new int[items];
        for (int item = 0; item < items; item++) {
            for (int column = 0; column < key.length; column++) {
                key[column] = columns.get(column)[item];
            }
            numbers[item] = table.add(key, 0);
        }
        return numbers;
    }

    public int size() {
        return size;
    }

    /** The node of a cell, as long as no cells have been opened, merged or forgotten. */
    public int of(int cell) {
        return ofCell[cell];
    }

    /** The node of a cell at any later time, or -1 if it is in none of these. */
    @SuppressWarnings("ReferenceEquality") // A table has no other equality.
    public int find(int cell) {
        KeyTable now = family.keys();
        if (now == keys && (cell < ofCell.length || areCells())) {
            return cell < ofCell.length ? ofCell[cell] : -1;
        }
        return family.groups().size() == groups ? table().find(now.words, cell * now.width) : -1;
    }

    /** The rows of each node. */
    public long[] rows() {
        long[] rows = new long[size()];
        for (int cell = 0; cell < ofCell.length; cell++) {
            rows[ofCell[cell]] += family.cells().rows(cell);
        }
        return rows;
    }

    /** For each group column, a number for each node's value. */
    public List<int[]> values() {
        List<int[]> values = new ArrayList<>();
        for (int group = 0; group < groups; group++) {
            int[] ofNode = new int[size];
            for (int cell = 0; cell < ofCell.length; cell++) {
                ofNode[ofCell[cell]] = (int) keys.get(cell, group);
            }
            values.add(ofNode);
        }
        return values;
    }

    /** The cells of each node. */
    public int[][] cells() {
        return Buckets.of(ofCell, size());
    }

    private boolean areCells() {
        return width == keys.width || !family.hasRanges();
    }

    private KeyTable table() {
        if (table == null) {
            table = new KeyTable(width);
            for (int cell = 0; cell < ofCell.length; cell++) {
                ofCell[cell] = table.add(keys.words, cell * keys.width);
            }
        }
        return table;
    }
}
