package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.row.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a row's cell in each of some families, and allocates nothing unless it opens one. Not thread-safe. */
public final class Locator {
    private final Probe[] probes;
    private final Scale[] scales;
    // Families share scales, so a row is placed on each once.
    private final long[] positions;
    private final @Nullable Row[] placed;
    private boolean opened;

    public Locator(List<Family> families) {
        List<Scale> distinct = families.stream()
                .flatMap(family -> family.spec().axes().stream())
                .map(AxisSpec::scale)
                .distinct()
                .toList();
        scales = distinct.toArray(Scale[]::new);
        positions = new long[scales.length];
        placed = new Row[scales.length];
        probes = families.stream().map(family -> new Probe(family, distinct)).toArray(Probe[]::new);
    }

    /** The cell of a row that the family has counted; null if the family is dropped. */
    public @Nullable Cell find(int family, Row row) {
        Probe probe = probes[family];
        if (probe.family.isDropped()) {
            return null;
        }
        Cell cell = aim(probe, row, false) ? probe.family.find(probe.key) : null;
        if (cell == null) {
            throw ByteReader.damaged(
                    "a held row has no cell in " + probe.family.spec().name());
        }
        return cell;
    }

    /** The cell for a new row, which is empty if it had to be opened; null if the family is dropped. */
    public @Nullable Cell findOrOpen(int family, Row row) {
        Probe probe = probes[family];
        if (probe.family.isDropped()) {
            return null;
        }
        aim(probe, row, true);
        Cell cell = probe.family.find(probe.key);
        opened = cell == null;
        return cell != null ? cell : probe.family.open(probe.key.copy());
    }

    /** Whether {@link #findOrOpen} opened the cell that it last returned. */
    public boolean opened() {
        return opened;
    }

    @SuppressWarnings("ReferenceEquality") // Comparing rows by value would cost more than placing them.
    private boolean aim(Probe probe, Row row, boolean open) {
        int groups = probe.family.groups().size();
        if (probe.key.texts.length != groups) {
            probe.key = new CellKey(new String[groups], new long[groups + probe.axes.length]);
        }
        CellKey key = probe.key;
        for (int group = 0; group < groups; group++) {
            int column = probe.columns[group];
            boolean isNull = row.isNull(column);
            // The text beside a code is "", and the code beside a text or NULL is 0.
            key.texts[group] = isNull ? null : row.text(column);
            key.codes[group] = isNull ? 0 : row.code(column);
        }
        for (int i = 0; i < probe.axes.length; i++) {
            int scale = probe.scales[i];
            if (placed[scale] != row) {
                positions[scale] = scales[scale].position(row);
                placed[scale] = row;
            }
            Axis axis = probe.axes[i];
            int range = axis.holds(probe.lastRanges[i], positions[scale])
                    ? probe.lastRanges[i]
                    : axis.find(positions[scale]);
            if (range < 0) {
                if (!open) {
                    return false;
                }
                range = axis.open(positions[scale]);
            }
            probe.lastRanges[i] = range;
            key.codes[groups + i] = axis.start(range);
        }
        key.rehash();
        return true;
    }

    private static final class Probe {
        final Family family;
        final int[] columns;
        final Axis[] axes;
        final int[] scales;
        final int[] lastRanges;
        CellKey key;

        Probe(Family family, List<Scale> allScales) {
            this.family = family;
            columns =
                    family.spec().groups().stream().mapToInt(Integer::intValue).toArray();
            axes = family.axes().toArray(Axis[]::new);
            scales = family.spec().axes().stream()
                    .mapToInt(axis -> allScales.indexOf(axis.scale()))
                    .toArray();
            lastRanges = new int[axes.length];
            key = new CellKey(new String[0], new long[axes.length]);
        }
    }
}
