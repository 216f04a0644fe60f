package dev.riffle.cell;

import java.util.stream.IntStream;

/** What follows from the keys of a family's cells alone, and not from the order in which they came. */
public final class KeyOrder {
    private KeyOrder() {}

    /** All cells by their ranges and then their groups, so that those of old periods lie together. */
    public static int[] sorted(Family family) {
        KeyTable keys = family.keys();
        int[] order = IntStream.range(0, keys.size()).toArray();
        int[] ranks = new int[order.length];
        for (int group = family.groups().size() - 1; group >= 0; group--) {
            int[] ofValue = family.values().get(group).ranks();
            for (int cell = 0; cell < ranks.length; cell++) {
                ranks[cell] = ofValue[(int) keys.get(cell, group)];
            }
            order = Buckets.sort(order, ranks, ofValue.length);
        }
        for (int index = family.axes().size() - 1; index >= 0; index--) {
            Axis axis = family.axes().get(index);
            for (int cell = 0; cell < ranks.length; cell++) {
                ranks[cell] = axis.recall(family.start(cell, index));
            }
            order = Buckets.sort(order, ranks, axis.size());
        }
        return order;
    }

    /** A hash of a cell's key. */
    public static long hash(Family family, int cell) {
        KeyTable keys = family.keys();
        long hash = 1;
        for (int part = 0; part < keys.width; part++) {
            long word = keys.get(cell, part);
            hash = KeyTable.mix(
                    hash,
                    part < family.groups().size() ? family.values().get(part).hash((int) word) : word);
        }
        return KeyTable.mix(hash, 0);
    }
}
