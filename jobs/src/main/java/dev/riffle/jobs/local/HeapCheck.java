package dev.riffle.jobs.local;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.ByteSize;
import dev.riffle.definition.Definition;
import dev.riffle.definition.Shape;
import dev.riffle.definition.Tracking;
import dev.riffle.row.RowSizes;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** Compares a definition with the heap. Texts are not known at the start, so it counts what rows take without them. */
final class HeapCheck {
    // The rule of docs/sizing.md, which allows twice what runs were seen to keep.
    private static final long BASE = 256 * ByteSize.MB;
    private static final long COPIES = 12;
    // The least that any run needs: the rows, and their copy while they are written.
    private static final long LEAST_COPIES = 2;

    private final Definition definition;
    private final Shape shape;
    private final long rowBytes;
    private final long heap;

    HeapCheck(Definition definition, long heap) {
        this.definition = definition;
        this.shape = definition.shape();
        this.rowBytes = RowSizes.withoutTexts(shape.schema());
        this.heap = heap;
    }

    /** Throws if these records cannot fit. Gives a warning if the sample outgrows the heap once enough rows have come. */
    Optional<String> check(OptionalLong records) {
        long rows = Math.min(records.orElse(Long.MAX_VALUE), Math.min(shape.budget(), shape.byteBudget() / rowBytes));
        if (allowed(rows) / 2 <= heap) {
            return Optional.empty();
        }
        boolean isSure = LEAST_COPIES * rows * rowBytes > heap;
        String problem = String.format(
                Locale.ROOT,
                "A sample of %,d rows with %d columns takes %s %s, but Java's heap is %s. ",
                rows,
                shape.schema().size(),
                isSure ? "at least" : "about",
                ByteSize.rounded(isSure ? LEAST_COPIES * rows * rowBytes : allowed(rows) / 2),
                ByteSize.rounded(heap));
        if (isSure && records.isPresent() && isOneRowEachInOnePartition()) {
            throw new InvalidInputException(problem + remedy(rows));
        }
        return Optional.of("The job " + (isSure ? "will" : "may") + " run out of memory if its sample fills. " + problem
                + remedy(rows));
    }

    private long allowed(long rows) {
        return BASE + COPIES * rows * rowBytes;
    }

    private boolean isOneRowEachInOnePartition() {
        return shape.partitioning() == null
                && definition.tracking() == Tracking.NONE
                && definition.source().unnest() == null;
    }

    private String remedy(long rows) {
        long budget = Math.max(Shape.MIN_BUDGET, (heap - BASE) / (COPIES * rowBytes) / 100 * 100);
        return String.format(
                Locale.ROOT,
                "Lower the budget to about %d, or give Java more, as with RIFFLE_OPTS=-Xmx%dm. Strings take further room.",
                budget,
                allowed(rows) / ByteSize.MB);
    }
}
