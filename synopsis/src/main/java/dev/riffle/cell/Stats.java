package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.expression.Range;
import dev.riffle.row.Codes;
import dev.riffle.row.Row;
import dev.riffle.row.Type;
import dev.riffle.row.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Exact statistics of some rows, in one flat array so that adding a row touches little memory.
 *
 * <pre>
 * rows | for each tracked column: count, min, max | and if it is a measure: L (2 words), pivot, D, Q
 * </pre>
 *
 * D and Q are the sums of {@code x - pivot} and of its square. The pivot moves to the mean whenever the count doubles.
 *
 * <p>Subtracting rows leaves counts and whole sums exact. The bounds stay bounds but may no longer be values, and sums
 * in floating point keep the rounding of what has left; the methods that tell of this say when they can be relied on.
 */
public final class Stats {
    static final int BOUND_WORDS = 3;
    static final int MEASURE_WORDS = BOUND_WORDS + Sum.WORDS + 3;

    private static final int MIN = 1;
    private static final int MAX = 2;
    private static final int L = 3;
    private static final int PIVOT = 5;
    private static final int D = 6;
    private static final int Q = 7;
    // Later slots share this one's bits, which are then never cleared.
    private static final int LAST_LOOSE_SLOT = 31;
    private static final double PROMISED_PRECISION = 1e-9;

    private final Tracked tracked;
    private final long[] words;
    // The least and greatest text of each tracked string column.
    private final String[] texts;
    private long removed;
    // Two bits for each slot: whether its least and its greatest value may have been removed.
    private long loose;

    public Stats(Tracked tracked) {
        this.tracked = tracked;
        this.words = new long[tracked.words];
        this.texts = tracked.newTexts();
    }

    public long rows() {
        return words[0];
    }

    /** The rows that were subtracted. */
    public long removed() {
        return removed;
    }

    /** Whether some row is certain to have the lower or the upper end of a slot's {@link #range}. */
    public boolean reaches(int slot, boolean upper) {
        return (loose & looseBit(slot, upper)) == 0;
    }

    /** Whether a measure's {@link #sum} is as precise as an exact answer must be. */
    public boolean hasSum(int slot) {
        if (removed == 0 || !tracked.isReal[slot]) {
            return true;
        }
        double largest = Math.max(-Codes.toDouble(minCode(slot)), Codes.toDouble(maxCode(slot)));
        return 1e-30 * (double) (rows() + removed) * largest
                <= PROMISED_PRECISION * Math.abs(sum(slot).doubleValue());
    }

    /** The same for the squares of its {@link #moments}. */
    public boolean hasSquares(int slot) {
        return removed == 0
                || squaresError(slot) <= PROMISED_PRECISION * moments(slot).squares();
    }

    /** The most that subtracting rows can have moved the squares of a measure's moments by rounding. */
    public double squaresError(int slot) {
        if (removed == 0) {
            return 0;
        }
        Type type = tracked.types[slot];
        double width = Codes.number(type, maxCode(slot)) - Codes.number(type, minCode(slot));
        return 1e-15 * (double) (rows() + removed) * width * width;
    }

    /** The rows that are not NULL in the tracked column at this slot. */
    public long count(int slot) {
        return words[tracked.offsets[slot]];
    }

    public long minCode(int slot) {
        return words[tracked.offsets[slot] + MIN];
    }

    public long maxCode(int slot) {
        return words[tracked.offsets[slot] + MAX];
    }

    Range range(int slot) {
        if (count(slot) == 0) {
            return Range.NULL;
        }
        Type type = tracked.types[slot];
        boolean hasNulls = count(slot) < rows();
        return type.isString()
                ? new Range(texts[2 * slot], texts[2 * slot + 1], true, hasNulls)
                : new Range(Codes.decode(type, minCode(slot)), Codes.decode(type, maxCode(slot)), true, hasNulls);
    }

    /** A copy of a measure's sum. */
    public Sum sum(int slot) {
        return new Sum(tracked.types[slot], words, tracked.offsets[slot] + L);
    }

    public Moments moments(int slot) {
        Moments codes = codeMoments(tracked.offsets[slot]);
        int scale = tracked.types[slot].scale();
        if (scale == 0) {
            return codes;
        }
        double unit = Math.pow(10, scale);
        return new Moments(codes.count(), codes.pivot() / unit, codes.offset() / unit, codes.squares() / unit / unit);
    }

    public void add(Row row) {
        words[0]++;
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int column = tracked.columns[slot];
            if (row.isNull(column)) {
                continue;
            }
            if (tracked.isText[slot]) {
                addText(slot, row.text(column));
            } else {
                addCode(tracked.offsets[slot], slot < tracked.measures, tracked.isReal[slot], row.code(column));
            }
        }
    }

    /** Adds each of the window's rows to its own statistics, which all track the same columns. */
    public static void addAll(Stats[] targets, Window window) {
        int rows = window.size();
        for (int row = 0; row < rows; row++) {
            targets[row].words[0]++;
        }
        Tracked tracked = targets[0].tracked;
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            Window.Column values = window.column(tracked.columns[slot]);
            if (tracked.isText[slot]) {
                addTexts(targets, rows, window.texts(tracked.columns[slot]), slot);
            } else if (slot < tracked.measures) {
                addMeasures(targets, rows, values, tracked.offsets[slot], tracked.isReal[slot]);
            } else {
                addBounds(targets, rows, values, tracked.offsets[slot]);
            }
        }
    }

    private static void addTexts(Stats[] targets, int rows, @Nullable String[] values, int slot) {
        for (int row = 0; row < rows; row++) {
            String text = values[row];
            if (text != null) {
                targets[row].addText(slot, text);
            }
        }
    }

    private static void addMeasures(Stats[] targets, int rows, Window.Column values, int at, boolean real) {
        for (int row = 0; row < rows; row++) {
            if (!values.nulls[row]) {
                targets[row].addCode(at, true, real, values.codes[row]);
            }
        }
    }

    private static void addBounds(Stats[] targets, int rows, Window.Column values, int at) {
        for (int row = 0; row < rows; row++) {
            if (!values.nulls[row]) {
                targets[row].addCode(at, false, false, values.codes[row]);
            }
        }
    }

    private void addText(int slot, String text) {
        widenText(slot, ++words[tracked.offsets[slot]] == 1, text, text);
    }

    private void addCode(int at, boolean isMeasure, boolean real, long code) {
        long count = ++words[at];
        widen(at, count == 1, code, code);
        if (isMeasure) {
            addMeasure(at, count, real, code);
        }
    }

    private void addMeasure(int at, long count, boolean real, long code) {
        Sum.add(real, words, at + L, code);
        double value = real ? Codes.toDouble(code) : (double) code;
        if (count == 1) {
            put(at + PIVOT, value);
            return;
        }
        double deviation = value - real(at + PIVOT);
        put(at + D, real(at + D) + deviation);
        put(at + Q, real(at + Q) + deviation * deviation);
        if ((count & (count - 1)) == 0) {
            centre(at, real);
        }
    }

    public void merge(Stats other) {
        words[0] += other.words[0];
        removed += other.removed;
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int at = tracked.offsets[slot];
            if (other.words[at] == 0) {
                continue;
            }
            boolean first = words[at] == 0;
            if ((loose | other.loose) != 0) {
                mergeLoose(slot, false, other, first);
                mergeLoose(slot, true, other, first);
            }
            if (tracked.isText[slot]) {
                widenText(slot, first, other.texts[2 * slot], other.texts[2 * slot + 1]);
            } else {
                widen(at, first, other.words[at + MIN], other.words[at + MAX]);
            }
            if (slot < tracked.measures) {
                Sum.merge(tracked.isReal[slot], words, at + L, other.words);
                centre(at, tracked.isReal[slot], codeMoments(at).plus(other.codeMoments(at)));
            }
            words[at] += other.words[at];
        }
    }

    /** Takes away rows that were added. Returns false if some cannot have been; counts then stop at 0. */
    boolean subtract(Stats part) {
        boolean plausible = part.rows() <= rows();
        words[0] = Math.max(0, rows() - part.rows());
        removed += part.rows();
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int at = tracked.offsets[slot];
            long left = words[at] - part.words[at];
            plausible &= left >= 0 && left <= rows();
            left = Math.min(left, rows());
            if (left <= 0) {
                Arrays.fill(words, at, at + (slot < tracked.measures ? MEASURE_WORDS : BOUND_WORDS), 0);
                loose &= slot < LAST_LOOSE_SLOT ? ~(looseBit(slot, false) | looseBit(slot, true)) : -1;
                continue;
            }
            if (part.words[at] > 0) {
                plausible &= subtractValues(slot, part);
            }
            words[at] = left;
        }
        return plausible;
    }

    private boolean subtractValues(int slot, Stats part) {
        int at = tracked.offsets[slot];
        int below = beyond(slot, false, part);
        int above = beyond(slot, true, part);
        loose |= (below >= 0 ? looseBit(slot, false) : 0) | (above >= 0 ? looseBit(slot, true) : 0);
        if (slot < tracked.measures) {
            Sum.subtract(tracked.isReal[slot], words, at + L, part.words);
            centre(at, tracked.isReal[slot], codeMoments(at).minus(part.codeMoments(at)));
        }
        return below <= 0 && above <= 0;
    }

    private void mergeLoose(int slot, boolean upper, Stats other, boolean first) {
        long bit = looseBit(slot, upper);
        int beyond = first ? 1 : beyond(slot, upper, other);
        if (slot >= LAST_LOOSE_SLOT) {
            loose |= other.loose & bit;
        } else if (beyond > 0) {
            loose = (loose & ~bit) | (other.loose & bit);
        } else if (beyond == 0) {
            loose &= other.loose | ~bit;
        }
    }

    /** Positive if the other's lower or upper bound lies outside this one's, and 0 if they are the same. */
    private int beyond(int slot, boolean upper, Stats other) {
        int side = upper ? 1 : 0;
        int at = tracked.offsets[slot] + MIN + side;
        int order = tracked.isText[slot]
                ? Values.compareText(other.texts[2 * slot + side], texts[2 * slot + side])
                : Long.compare(other.words[at], words[at]);
        return upper ? order : -order;
    }

    private static long looseBit(int slot, boolean upper) {
        return 1L << (2 * Math.min(slot, LAST_LOOSE_SLOT) + (upper ? 1 : 0));
    }

    /** The same statistics with the same measures, where any further column is NULL in all these rows. */
    public Stats carriedTo(Tracked other) {
        Stats carried = new Stats(other);
        carried.words[0] = rows();
        carried.removed = removed;
        for (int slot = 0; slot < other.columns.length; slot++) {
            int own = tracked.slotLike(other, slot);
            if (own < 0) {
                continue;
            }
            System.arraycopy(
                    words,
                    tracked.offsets[own],
                    carried.words,
                    other.offsets[slot],
                    slot < other.measures ? MEASURE_WORDS : BOUND_WORDS);
            if (other.isText[slot]) {
                System.arraycopy(texts, 2 * own, carried.texts, 2 * slot, 2);
            }
            carried.loose |=
                    (reaches(own, false) ? 0 : looseBit(slot, false)) | (reaches(own, true) ? 0 : looseBit(slot, true));
        }
        return carried;
    }

    public void write(ByteWriter out) {
        out.signed(rows());
        out.signed(removed);
        if (removed > 0) {
            out.signed(loose);
        }
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int at = tracked.offsets[slot];
            out.signed(rows() - words[at]);
            if (words[at] == 0) {
                continue;
            }
            if (tracked.isText[slot]) {
                out.text(texts[2 * slot]);
                out.text(texts[2 * slot + 1]);
                continue;
            }
            out.signed(words[at + MIN]);
            out.signed(words[at + MAX] - words[at + MIN]);
            if (slot < tracked.measures) {
                out.signed(words[at + L]);
                out.signed(words[at + L + 1]);
                // Of whole numbers, L and the count mostly foretell the pivot and D.
                out.signed(Long.reverseBytes(words[at + PIVOT] ^ likelyPivot(slot)));
                out.signed(Long.reverseBytes(words[at + D] ^ likelyD(slot)));
                // Round doubles end in zero bytes, which a varint drops once they lead.
                out.signed(Long.reverseBytes(words[at + Q]));
            }
        }
    }

    private long likelyPivot(int slot) {
        int at = tracked.offsets[slot];
        return tracked.isReal[slot]
                ? 0
                : Double.doubleToRawLongBits(Math.rint((double) words[at + L + 1] / (double) words[at]));
    }

    private long likelyD(int slot) {
        int at = tracked.offsets[slot];
        return tracked.isReal[slot]
                ? 0
                : Double.doubleToRawLongBits((double) (words[at + L + 1] - words[at] * (long) real(at + PIVOT)));
    }

    public static Stats read(Tracked tracked, ByteReader in) {
        Stats stats = new Stats(tracked);
        long[] words = stats.words;
        words[0] = in.signed();
        stats.removed = in.signed();
        stats.loose = stats.removed > 0 ? in.signed() : 0;
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int at = tracked.offsets[slot];
            words[at] = words[0] - in.signed();
            if (words[at] == 0) {
                continue;
            }
            if (tracked.isText[slot]) {
                stats.widenText(slot, true, in.text(), in.text());
                continue;
            }
            words[at + MIN] = in.signed();
            words[at + MAX] = words[at + MIN] + in.signed();
            if (slot < tracked.measures) {
                words[at + L] = in.signed();
                words[at + L + 1] = in.signed();
                words[at + PIVOT] = Long.reverseBytes(in.signed()) ^ stats.likelyPivot(slot);
                words[at + D] = Long.reverseBytes(in.signed()) ^ stats.likelyD(slot);
                words[at + Q] = Long.reverseBytes(in.signed());
            }
        }
        return stats;
    }

    private Moments codeMoments(int at) {
        if (words[at] == 0) {
            return Moments.EMPTY;
        }
        double count = (double) words[at];
        double offset = real(at + D) / count;
        return new Moments(count, real(at + PIVOT), offset, Math.max(0, real(at + Q) - real(at + D) * offset));
    }

    private void centre(int at, boolean real) {
        centre(at, real, codeMoments(at));
    }

    // A whole pivot keeps D and Q of whole numbers exact, and short when stored.
    private void centre(int at, boolean real, Moments moments) {
        double pivot = moments.deviation() >= 1 ? Math.rint(moments.mean()) : moments.mean();
        double offset = (moments.pivot() - pivot) + moments.offset();
        put(at + PIVOT, pivot);
        double sum = offset * moments.count();
        double squares = moments.squares() + offset * sum;
        boolean whole = !real && pivot == Math.rint(pivot);
        put(at + D, whole ? Math.rint(sum) + 0.0 : sum);
        put(at + Q, whole ? Math.rint(squares) : squares);
    }

    private void widen(int at, boolean first, long min, long max) {
        words[at + MIN] = first ? min : Math.min(min, words[at + MIN]);
        words[at + MAX] = first ? max : Math.max(max, words[at + MAX]);
    }

    private void widenText(int slot, boolean first, String min, String max) {
        if (first || Values.compareText(min, texts[2 * slot]) < 0) {
            texts[2 * slot] = min;
        }
        if (first || Values.compareText(max, texts[2 * slot + 1]) > 0) {
            texts[2 * slot + 1] = max;
        }
    }

    private double real(int at) {
        return Double.longBitsToDouble(words[at]);
    }

    private void put(int at, double value) {
        words[at] = Double.doubleToRawLongBits(value);
    }
}
