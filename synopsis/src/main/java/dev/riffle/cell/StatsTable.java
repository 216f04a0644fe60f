package dev.riffle.cell;

import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.WideDigits;
import java.util.Arrays;

/**
 * The exact statistics of many numbered sets of rows, in one array.
 *
 * <pre>
 * rows removed | loose bounds | rows | for each tracked column: count, min, max | and if it is a measure: pivot, D, Q, L (2 or 3 words)
 * </pre>
 *
 * D and Q are the sums of {@code x - pivot} and of its square. The pivot moves to the mean whenever the count doubles.
 */
final class StatsTable extends PerCell {
    static final int REMOVED = 0;
    static final int LOOSE = 1;
    static final int ROWS = 2;
    static final int HEAD_WORDS = 3;

    static final int MIN = 1;
    static final int MAX = 2;
    static final int BOUND_WORDS = 3;

    static final int PIVOT = 3;
    static final int D = 4;
    static final int Q = 5;
    static final int L = 6;

    final Tracked tracked;
    long[] words = {};

    /** The least and the greatest text of each tracked column, if any holds texts. */
    String[] texts = {};

    StatsTable(Tracked tracked, int capacity) {
        this.tracked = tracked;
        resize(capacity);
    }

    Stats get(int number) {
        return new Stats(this, number);
    }

    /** Where the words of a number start. */
    int at(int number) {
        return number * tracked.words;
    }

    int at(int number, int slot) {
        return at(number) + tracked.offsets[slot];
    }

    int textAt(int number, int slot) {
        return number * tracked.texts + 2 * slot;
    }

    long rows(int number) {
        return words[at(number) + ROWS];
    }

    @Override
    void resize(int capacity) {
        words = Arrays.copyOf(words, Math.multiplyExact(capacity, tracked.words));
        texts = Arrays.copyOf(texts, Math.multiplyExact(capacity, tracked.texts));
    }

    @Override
    void move(int from, int to) {
        System.arraycopy(words, at(from), words, at(to), tracked.words);
        System.arraycopy(texts, textAt(from, 0), texts, textAt(to, 0), tracked.texts);
    }

    @Override
    void clear(int from, int to) {
        Arrays.fill(words, at(from), at(to), 0);
        Arrays.fill(texts, textAt(from, 0), textAt(to, 0), null);
    }

    void fill(int from, StatsTable other, int count) {
        System.arraycopy(other.words, 0, words, at(from), at(count));
        System.arraycopy(other.texts, 0, texts, textAt(from, 0), textAt(count, 0));
    }

    /** Adds each of the rows from one place to another to the statistics whose number is at its place. */
    void add(Columns rows, int from, int to, int[] numbers, int first) {
        // As with the overall cell, and with the cells of a period in a fast stream.
        boolean together = allEqual(numbers, first + from, first + to);
        if (together) {
            words[at(numbers[first + from]) + ROWS] += to - from;
        } else {
            for (int row = from; row < to; row++) {
                words[at(numbers[first + row]) + ROWS]++;
            }
        }
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            Columns.Vector values = rows.column(tracked.columns[slot]);
            if (tracked.isText[slot]) {
                addTexts(slot, values, from, to, numbers, first);
            } else if (slot < tracked.measures && tracked.isReal[slot]) {
                addReals(slot, values, from, to, numbers, first);
            } else if (!together || !addTogether(at(numbers[first + from], slot), slot, values, from, to)) {
                addCodes(slot, values, from, to, numbers, first);
            }
        }
    }

    void add(int number, Columns rows, int place) {
        add(rows, place, place + 1, new int[] {number}, -place);
    }

    private static boolean allEqual(int[] numbers, int from, int to) {
        return to > from && Arrays.equals(numbers, from, to - 1, numbers, from + 1, to);
    }

    /** Adds codes to one entry without storing each step, if none is NULL, their sum fits and it has as many already. */
    private boolean addTogether(int at, int slot, Columns.Vector values, int from, int to) {
        boolean isMeasure = slot < tracked.measures;
        if (values.nulls() != null || words[at] < to - from) {
            return false;
        }
        long[] codes = values.codes();
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        long sum = 0;
        for (int row = from; row < to; row++) {
            min = Math.min(min, codes[row]);
            max = Math.max(max, codes[row]);
            sum += codes[row];
        }
        if (isMeasure && (max > Long.MAX_VALUE / (to - from) || min < Long.MIN_VALUE / (to - from))) {
            return false;
        }
        widen(words, at, false, min, max);
        long before = words[at];
        words[at] += to - from;
        if (isMeasure) {
            Sum.add(false, words, at + L, sum);
            addDeviations(at, codes, from, to);
            if (Long.highestOneBit(words[at]) > before) {
                centre(words, at, false, codeMoments(words, at));
            }
        }
        return true;
    }

    private void addDeviations(int at, long[] codes, int from, int to) {
        double pivot = real(words, at + PIVOT);
        double sum = 0;
        double squares = 0;
        for (int row = from; row < to; row++) {
            double deviation = (double) codes[row] - pivot;
            sum += deviation;
            squares += deviation * deviation;
        }
        put(words, at + D, real(words, at + D) + sum);
        put(words, at + Q, real(words, at + Q) + squares);
    }

    private void addTexts(int slot, Columns.Vector values, int from, int to, int[] numbers, int first) {
        for (int row = from; row < to; row++) {
            if (!values.isNull(row)) {
                int number = numbers[first + row];
                String text = values.text(row);
                widenText(number, slot, ++words[at(number, slot)] == 1, TextBounds.lower(text), TextBounds.upper(text));
                if (slot < tracked.measures) {
                    addWide(at(number, slot), WideDigits.of(text));
                }
            }
        }
    }

    /** Adds to the sums of a measure whose count has this value already. */
    private void addWide(int at, WideDigits digits) {
        WideSum.add(words, at + L, digits);
        long count = words[at];
        double value = digits.doubleValue();
        if (count == 1) {
            put(words, at + PIVOT, value);
        }
        double deviation = value - real(words, at + PIVOT);
        put(words, at + Q, real(words, at + Q) + deviation * deviation);
        put(words, at + D, real(words, at + D) + deviation);
        if ((count & (count - 1)) == 0) {
            centre(words, at, false, codeMoments(words, at));
        }
    }

    private void addCodes(int slot, Columns.Vector values, int from, int to, int[] numbers, int first) {
        long[] all = words;
        int width = tracked.words;
        int offset = tracked.offsets[slot];
        boolean isMeasure = slot < tracked.measures;
        long[] codes = values.codes();
        boolean[] nulls = values.nulls();
        for (int row = from; row < to; row++) {
            if (nulls == null || !nulls[row]) {
                int at = numbers[first + row] * width + offset;
                if (isMeasure) {
                    addMeasure(all, at, false, codes[row]);
                } else {
                    widen(all, at, ++all[at] == 1, codes[row], codes[row]);
                }
            }
        }
    }

    private void addReals(int slot, Columns.Vector values, int from, int to, int[] numbers, int first) {
        for (int row = from; row < to; row++) {
            if (!values.isNull(row)) {
                addMeasure(words, at(numbers[first + row], slot), true, values.codes()[row]);
            }
        }
    }

    private static void addMeasure(long[] words, int at, boolean real, long code) {
        double value = real ? Codes.toDouble(code) : (double) code;
        double deviation = value - real(words, at + PIVOT);
        put(words, at + Q, real(words, at + Q) + deviation * deviation);
        put(words, at + D, real(words, at + D) + deviation);
        Sum.add(real, words, at + L, code);
        long count = ++words[at];
        widen(words, at, false, code, code);
        if ((count & (count - 1)) == 0) {
            doubled(words, at, real, code, value);
        }
    }

    private static void doubled(long[] words, int at, boolean real, long code, double value) {
        if (words[at] == 1) {
            widen(words, at, true, code, code);
            put(words, at + PIVOT, value);
            put(words, at + D, 0);
            put(words, at + Q, 0);
        } else {
            centre(words, at, real, codeMoments(words, at));
        }
    }

    void merge(int number, StatsTable other, int from) {
        int own = at(number);
        int theirs = other.at(from);
        long[] more = other.words;
        words[own + ROWS] += more[theirs + ROWS];
        words[own + REMOVED] += more[theirs + REMOVED];
        for (int slot = 0; slot < tracked.columns.length; slot++) {
            int at = own + tracked.offsets[slot];
            int source = theirs + tracked.offsets[slot];
            if (more[source] == 0) {
                continue;
            }
            boolean first = words[at] == 0;
            if ((words[own + LOOSE] | more[theirs + LOOSE]) != 0) {
                Removals.mergeLoose(get(number), other.get(from), slot);
            }
            if (tracked.isText[slot]) {
                int text = other.textAt(from, slot);
                widenText(number, slot, first, other.texts[text], other.texts[text + 1]);
            } else {
                widen(words, at, first, more[source + MIN], more[source + MAX]);
            }
            if (slot < tracked.measures) {
                Sum.merge(tracked.types[slot], words, at + L, more, source + L);
                centre(words, at, tracked.isReal[slot], codeMoments(words, at).plus(codeMoments(more, source)));
            }
            words[at] += more[source];
        }
    }

    /** The moments of a measure's codes, or of its values if they are doubles. */
    static Moments codeMoments(long[] words, int at) {
        double count = (double) words[at];
        double offset = real(words, at + D) / (words[at] == 0 ? 1 : count);
        double squares = real(words, at + Q) - real(words, at + D) * offset;
        return new Moments(count, real(words, at + PIVOT), offset, squares < 0 ? 0 : squares);
    }

    // A whole pivot keeps D and Q of whole numbers exact, and short when stored.
    static void centre(long[] words, int at, boolean real, Moments moments) {
        double pivot = moments.squares() >= moments.count() ? Math.rint(moments.mean()) : moments.mean();
        double offset = (moments.pivot() - pivot) + moments.offset();
        double sum = offset * moments.count();
        double squares = moments.squares() + offset * sum;
        boolean whole = !real && pivot == Math.rint(pivot);
        put(words, at + PIVOT, pivot);
        put(words, at + D, whole ? Math.rint(sum) + 0.0 : sum);
        put(words, at + Q, whole ? Math.rint(squares) : squares);
    }

    private static void widen(long[] words, int at, boolean first, long min, long max) {
        words[at + MAX] = first ? max : Math.max(max, words[at + MAX]);
        words[at + MIN] = first ? min : Math.min(min, words[at + MIN]);
    }

    private void widenText(int number, int slot, boolean first, String min, String max) {
        int at = textAt(number, slot);
        if (first || tracked.compare(slot, min, texts[at]) < 0) {
            texts[at] = min;
        }
        if (first || tracked.compare(slot, max, texts[at + 1]) > 0) {
            texts[at + 1] = max;
        }
    }

    static double real(long[] words, int at) {
        return Double.longBitsToDouble(words[at]);
    }

    private static void put(long[] words, int at, double value) {
        words[at] = Double.doubleToRawLongBits(value);
    }
}
