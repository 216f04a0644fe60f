package dev.riffle.aggregate;

import dev.riffle.cell.Buckets;
import java.util.Arrays;

/**
 * The sample rows that add to each output group.
 *
 * @param groups for each row, the number of its group, or -1
 * @param rows for each group, its rows in rising order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Matches(int[] groups, int[][] rows) {
    static Matches of(int[] groups, int count) {
        return new Matches(groups, Buckets.of(groups, count));
    }

    /** The first place from one on at which these rising rows reach a number, or their count. It looks nearby first. */
    static int firstFrom(int[] rows, int from, int number) {
        int reach = 1;
        while (from + reach < rows.length && rows[from + reach] < number) {
            reach *= 2;
        }
        int found = Arrays.binarySearch(rows, from + reach / 2, Math.min(rows.length, from + reach + 1), number);
        return found < 0 ? -found - 1 : found;
    }
}
