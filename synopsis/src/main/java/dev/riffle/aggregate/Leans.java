package dev.riffle.aggregate;

import dev.riffle.cell.Moments;
import dev.riffle.cell.Tilts;
import dev.riffle.estimate.CellSample;
import dev.riffle.plan.Question;
import dev.riffle.plan.Slice;
import dev.riffle.sql.Aggregate;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The {@link Lean}s of one aggregate's cut cells. The errors of an average's sum and count cancel only if both lean, or neither. */
final class Leans {
    /** A lean that can be used, with how far it changes the totals of the cell's rows and of its measure. */
    record Applied(Lean lean, double ofRows, double ofMeasure) {}

    private final Evidence evidence;
    private final Lean.Finder finder;
    private final @Nullable Applied[] ofSlice;
    private final BitSet tried = new BitSet();
    private double @Nullable [] heights;

    Leans(Evidence evidence) {
        this.evidence = evidence;
        this.finder = new Lean.Finder(evidence.grouping(), evidence.call().rows());
        this.ofSlice = new Applied[evidence.grouping().plan().cut().size()];
    }

    /** For each sample row of the cells that were asked about, by how much a lean raises its chance to match, as a share of that. Null if none does. */
    double @Nullable [] heights() {
        return heights;
    }

    @Nullable
    Applied of(Slice slice) {
        if (!tried.get(slice.number())) {
            tried.set(slice.number());
            Lean lean = finder.of(slice);
            ofSlice[slice.number()] = lean == null ? null : apply(lean, slice);
        }
        return ofSlice[slice.number()];
    }

    private @Nullable Applied apply(Lean lean, Slice slice) {
        Question.Call call = evidence.call();
        CellSample sample = evidence.sample(slice);
        // The tilts count rows, whatever their NULLs.
        boolean countsRows = slice.values(call) < 0 || slice.values(call) == slice.cell.rows();
        if (!countsRows && !(call.kind() == Aggregate.Kind.SUM && slice.isMeasure(call))) {
            return null;
        }
        double ofRows = lean.shift(Tilts.ROWS, (double) (slice.cell.rows() - sample.certain));
        double ofMeasure = 0;
        if (call.kind() != Aggregate.Kind.COUNT && slice.isMeasure(call)) {
            Moments all = slice.cell.stats().moments(slice.slot(call));
            ofMeasure = lean.shift(
                    slice.slot(call), all.squares() + all.count() * all.mean() * all.mean() - sample.certainSquares);
        }
        if (!Double.isFinite(ofRows + ofMeasure)) {
            return null;
        }
        heights = heights == null ? new double[evidence.grouping().weights.length] : heights;
        lean.fill(heights);
        return new Applied(lean, ofRows, ofMeasure);
    }
}
