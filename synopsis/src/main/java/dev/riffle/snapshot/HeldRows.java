package dev.riffle.snapshot;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.ByteReader;
import dev.riffle.cell.Cells;
import dev.riffle.cell.Cutoffs;
import dev.riffle.cell.Threshold;
import dev.riffle.row.Columns;
import dev.riffle.row.RowSizes;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a block at one snapshot, with what that snapshot's cells say of them. That is worked out only for the families and
 * the rows that queries ask about. The cells come with each question, so that cached rows do not keep evicted ones on the heap.
 * Thread-safe.
 */
public final class HeldRows {
    /**
     * Where the rows lie in one family. Some of them may no longer be held.
     *
     * @param cells those that have rows here, of which one may come several times
     * @param starts for each of those, where its rows start in {@code rowsByCell}; then the end
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record InFamily(int[] cells, int[] starts, int[] rowsByCell) {}

    /**
     * The dictionaries of a block.
     *
     * @param bulks the {@linkplain RowSizes#bulk bulk} of each column, and {@code bulk} that of all
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Texts(long count, long characters, long[] bulks, long bulk) {
        static Texts of(Columns rows) {
            long count = 0;
            long characters = 0;
            long[] bulks = new long[rows.schema().size()];
            for (int column = 0; column < bulks.length; column++) {
                long own = 0;
                for (String text : rows.column(column).dictionary()) {
                    own += text.length();
                    count++;
                }
                characters += own;
                bulks[column] = RowSizes.bulk(1, rows.size(), own);
            }
            return new Texts(count, characters, bulks, Arrays.stream(bulks).sum());
        }
    }

    /** With those that are no longer held. */
    public final Columns rows;

    private final State state;

    /** All but the values of the rows. Its boxes are the lock for what changes, since other snapshots share them. */
    private static final class State {
        final Object snapshot;
        final BitSet dropped;

        final Texts texts;
        final @Nullable RowBoxes[] boxes;
        final @Nullable InFamily[] placed;
        volatile int @Nullable [] places;

        // By place, and 0 until the row has been weighed.
        final double[] weights;
        final boolean[] outliers;
        double @Nullable [] weightsOfAll;

        State(Object snapshot, int rows, BitSet dropped, Texts texts, @Nullable RowBoxes[] boxes) {
            this.snapshot = snapshot;
            this.dropped = dropped;

            this.texts = texts;
            this.placed = new InFamily[boxes.length];
            this.boxes = boxes;
            this.weights = new double[rows];
            this.outliers = new boolean[rows];
        }
    }

    HeldRows(Object snapshot, Columns rows, BitSet dropped, Texts texts, @Nullable RowBoxes[] boxes) {
        this(rows, new State(snapshot, rows.size(), dropped, texts, boxes));
    }

    private HeldRows(Columns rows, State state) {
        this.rows = rows;
        this.state = state;
    }

    /** The same over another form of the same rows. */
    public HeldRows over(Columns same) {
        return new HeldRows(same, state);
    }

    @SuppressWarnings("ReferenceEquality") // It has no other.
    boolean isAt(Object snapshot) {
        return state.snapshot == snapshot;
    }

    /** Those of these places whose rows are held, rising. It takes the others out. */
    public int[] places(BitSet wanted) {
        wanted.andNot(state.dropped);
        int[] places = new int[wanted.cardinality()];
        long[] words = wanted.toLongArray();
        for (int word = 0, next = 0; word < words.length; word++) {
            for (long bits = words[word]; bits != 0; bits &= bits - 1) {
                places[next++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
            }
        }
        return places;
    }

    /** The places of the rows that are held, rising. The array is shared. */
    public int[] places() {
        int[] places = state.places;
        if (places == null) {
            BitSet all = new BitSet(rows.size());
            all.set(0, rows.size());
            places = places(all);
            state.places = places;
        }
        return places;
    }

    /** The rows that are held, on their own. */
    public Columns held() {
        return rows.without(state.dropped);
    }

    public Texts texts() {
        return state.texts;
    }

    /** 1 over the inclusion probability of each of the {@link #places}. The array is shared. */
    public double[] weights(EraView view) {
        synchronized (state.boxes) {
            double[] all = state.weightsOfAll;
            if (all == null) {
                all = weigh(view, places());
                state.weightsOfAll = all;
            }
            return all;
        }
    }

    /** The same of the held rows at these places. */
    public double[] weights(EraView view, int[] places) {
        synchronized (state.boxes) {
            double[] some = new double[places.length];
            for (int i = 0; i < some.length; i++) {
                some[i] = state.weights[places[i]];
                if (some[i] == 0) {
                    return weigh(view, places);
                }
            }
            return some;
        }
    }

    /** Of a row whose weight has been asked for. */
    public boolean isOutlier(int place) {
        return state.outliers[place];
    }

    /** The cells in one family of the held rows at these places, which rise. */
    public int[] cells(EraView view, int family, int[] places) {
        Locator locator = view.locator(family);
        if (locator.family.spec().groups().isEmpty()
                && locator.family.spec().axes().isEmpty()) {
            return new int[places.length];
        }
        synchronized (state.boxes) {
            return boxes(family, locator).cells(locator, rows, places, view.window());
        }
    }

    public InFamily in(EraView view, int family) {
        synchronized (state.boxes) {
            InFamily known = state.placed[family];
            if (known == null) {
                known = place(view, family);
                state.placed[family] = known;
            }
            return known;
        }
    }

    private InFamily place(EraView view, int family) {
        Locator locator = view.locator(family);
        RowBoxes boxes = boxes(family, locator);
        int[] cells = boxes.cellsOfBoxes(locator, places());
        if (cells == null) {
            boxes.cells(locator, rows, places(), view.window());
            boxes.sort(places());
            cells = requireNonNull(boxes.cellsOfBoxes(locator, places()));
        }
        return new InFamily(cells, boxes.byBox().starts(), boxes.byBox().rows());
    }

    private RowBoxes boxes(int family, Locator locator) {
        RowBoxes boxes = state.boxes[family];
        if (boxes == null || !boxes.suits(locator)) {
            boxes = new RowBoxes(locator, rows.size());
            state.boxes[family] = boxes;
        }
        return boxes;
    }

    private double[] weigh(EraView view, int[] places) {
        int[] levels = new int[places.length];
        Arrays.fill(levels, Threshold.NONE);
        for (int family = 0; family < view.stored().families().size(); family++) {
            if (view.locator(family).weighs) {
                Cells cells = view.locator(family).family.cells();
                int[] cellOfRow = cells(view, family, places);
                cells.raise(cellOfRow, places.length, levels);
                Cutoffs cutoffs = cells.cutoffs();
                if (cutoffs != null) {
                    cutoffs.mark(rows, places, cellOfRow, state.outliers);
                }
            }
        }
        double[] weights = new double[places.length];
        for (int i = 0; i < places.length; i++) {
            double probability = state.outliers[places[i]] ? 1 : Threshold.value(levels[i]);
            if (rows.draw(places[i]) >= probability) {
                throw ByteReader.damaged("a row is stored above its threshold");
            }
            weights[i] = 1 / probability;
            state.weights[places[i]] = weights[i];
        }
        return weights;
    }
}
