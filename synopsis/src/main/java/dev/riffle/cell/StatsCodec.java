package dev.riffle.cell;

import static dev.riffle.cell.StatsTable.D;
import static dev.riffle.cell.StatsTable.L;
import static dev.riffle.cell.StatsTable.LOOSE;
import static dev.riffle.cell.StatsTable.MAX;
import static dev.riffle.cell.StatsTable.MIN;
import static dev.riffle.cell.StatsTable.PIVOT;
import static dev.riffle.cell.StatsTable.Q;
import static dev.riffle.cell.StatsTable.REMOVED;
import static dev.riffle.cell.StatsTable.ROWS;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;

/** The bytes of {@link Stats}. */
public final class StatsCodec {
    private StatsCodec() {}

    public static void write(ByteWriter out, Stats stats) {
        Tracked tracked = stats.table.tracked;
        long[] words = stats.table.words;
        out.signed(stats.rows());
        out.signed(stats.removed());
        if (stats.removed() > 0) {
            out.signed(stats.loose());
        }
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int at = stats.at(slot);
            out.signed(stats.rows() - words[at]);
            if (words[at] == 0) {
                continue;
            }
            if (tracked.isText[slot]) {
                out.text(stats.text(slot, false));
                out.text(stats.text(slot, true));
                continue;
            }
            out.signed(words[at + MIN]);
            out.signed(words[at + MAX] - words[at + MIN]);
            if (slot < tracked.measures) {
                writeSums(out, words, at, tracked.isReal[slot]);
            }
        }
    }

    /** Reads into statistics that are empty. */
    static void read(ByteReader in, Stats stats) {
        Tracked tracked = stats.table.tracked;
        long[] words = stats.table.words;
        words[stats.at() + ROWS] = in.signed();
        words[stats.at() + REMOVED] = in.signed();
        words[stats.at() + LOOSE] = stats.removed() > 0 ? in.signed() : 0;
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int at = stats.at(slot);
            words[at] = stats.rows() - in.signed();
            if (words[at] == 0) {
                continue;
            }
            if (tracked.isText[slot]) {
                stats.table.texts[stats.textAt(slot)] = in.text();
                stats.table.texts[stats.textAt(slot) + 1] = in.text();
                continue;
            }
            words[at + MIN] = in.signed();
            words[at + MAX] = words[at + MIN] + in.signed();
            if (slot < tracked.measures) {
                readSums(in, words, at, tracked.isReal[slot]);
            }
        }
    }

    private static void writeSums(ByteWriter out, long[] words, int at, boolean real) {
        out.signed(words[at + L]);
        out.signed(words[at + L + 1]);
        // Of whole numbers, L and the count mostly foretell the pivot and D.
        out.signed(Long.reverseBytes(words[at + PIVOT] ^ likelyPivot(words, at, real)));
        out.signed(Long.reverseBytes(words[at + D] ^ likelyD(words, at, real)));
        // Round doubles end in zero bytes, which a varint drops once they lead.
        out.signed(Long.reverseBytes(words[at + Q]));
    }

    private static void readSums(ByteReader in, long[] words, int at, boolean real) {
        words[at + L] = in.signed();
        words[at + L + 1] = in.signed();
        words[at + PIVOT] = Long.reverseBytes(in.signed()) ^ likelyPivot(words, at, real);
        words[at + D] = Long.reverseBytes(in.signed()) ^ likelyD(words, at, real);
        words[at + Q] = Long.reverseBytes(in.signed());
    }

    private static long likelyPivot(long[] words, int at, boolean real) {
        return real ? 0 : Double.doubleToRawLongBits(Math.rint((double) words[at + L + 1] / (double) words[at]));
    }

    private static long likelyD(long[] words, int at, boolean real) {
        return real
                ? 0
                : Double.doubleToRawLongBits(
                        (double) (words[at + L + 1] - words[at] * (long) StatsTable.real(words, at + PIVOT)));
    }
}
