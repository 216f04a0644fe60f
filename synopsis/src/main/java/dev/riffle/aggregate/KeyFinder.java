package dev.riffle.aggregate;

import dev.riffle.plan.Coder;
import dev.riffle.plan.Plan;
import dev.riffle.plan.Slice;
import dev.riffle.read.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Finds the output groups of matching sample rows. A row of a pinned slice needs no key to be evaluated. */
final class KeyFinder {
    private final List<Slice> cut;
    private final ToIntFunction<List<@Nullable Object>> groups;
    private final List<Coder> coders;
    private final boolean[] pinned;
    private final boolean anyPinned;
    private final int[] ofSlice;

    // For each key after the first: from the number of the keys before it, and its own id, to the number of them all.
    private final List<Map<Long, Integer>> prefixes = new ArrayList<>();
    private int[] ofNumber = new int[16];

    /** {@code groups} opens the group of a key, and gives its number. */
    KeyFinder(Plan plan, ToIntFunction<List<@Nullable Object>> groups) {
        this.cut = plan.cut();
        this.groups = groups;
        this.coders = plan.question().keys().stream().map(Coder::new).toList();
        this.pinned = new boolean[cut.size()];
        // These and ofNumber hold a group's number plus 1, so that 0 is none.
        this.ofSlice = new int[cut.size()];
        cut.forEach(slice -> pinned[slice.number()] = slice.pinned);
        anyPinned = cut.stream().anyMatch(slice -> slice.pinned);
        coders.forEach(coder -> prefixes.add(new HashMap<>()));
    }

    /** Sets the group of each matching row, given the numbers of the batch's rows. */
    void find(Batch batch, int[] numbers, int[] rowGroups) {
        int[] open = anyPinned ? null : batch.matching();
        int count = anyPinned ? 0 : batch.matching().length;
        for (int i = 0; anyPinned && i < batch.matching().length; i++) {
            int row = batch.matching()[i];
            int slice = batch.slices()[row];
            if (!pinned[slice]) {
                open = open == null ? new int[batch.matching().length] : open;
                open[count++] = row;
                continue;
            }
            if (ofSlice[slice] == 0) {
                ofSlice[slice] = groups.applyAsInt(cut.get(slice).keyValues()) + 1;
            }
            rowGroups[numbers[row]] = ofSlice[slice] - 1;
        }
        if (open == null || count == 0) {
            return;
        }
        int[][] ids = new int[coders.size()][count];
        for (int key = 0; key < ids.length; key++) {
            coders.get(key).code(batch.rows(), batch.places(), open, count, ids[key]);
        }
        for (int i = 0; i < count; i++) {
            int known = ids.length == 1 && ids[0][i] < ofNumber.length ? ofNumber[ids[0][i]] : 0;
            rowGroups[numbers[open[i]]] = known > 0 ? known - 1 : group(ids, i);
        }
    }

    private int group(int[][] ids, int i) {
        int number = ids[0][i];
        for (int key = 1; key < ids.length; key++) {
            Map<Long, Integer> known = prefixes.get(key);
            // The odd factor spreads the pairs, which Long's own hash would fold onto each other.
            Integer before =
                    known.putIfAbsent((((long) number << 32) | ids[key][i]) * 0x9E3779B97F4A7C15L, known.size());
            number = before == null ? known.size() - 1 : before;
        }
        if (number >= ofNumber.length) {
            ofNumber = Arrays.copyOf(ofNumber, 2 * number);
        }
        if (ofNumber[number] == 0) {
            List<@Nullable Object> values = new ArrayList<>(ids.length);
            for (int key = 0; key < ids.length; key++) {
                values.add(coders.get(key).value(ids[key][i]));
            }
            ofNumber[number] = groups.applyAsInt(values) + 1;
        }
        return ofNumber[number] - 1;
    }
}
