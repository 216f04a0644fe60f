package dev.riffle.aggregate;

import dev.riffle.QueryInterruptedException;
import dev.riffle.estimate.Stretch;
import dev.riffle.read.Batch;
import dev.riffle.read.Reading;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers the rows that were read so that those of each slice lie together. Estimators then go through memory in order. */
final class RowOrder {
    final List<Batch> batches;

    /** For each row, by its number. */
    final double[] weights;

    final int[] slices;

    // For each batch and each of its rows.
    private final int[][] numbers;
    private final Stretch[] stretches;

    RowOrder(Reading reading, int sliceCount) {
        batches = reading.batches();
        numbers = new int[batches.size()][];
        int[] next = new int[2 * sliceCount];
        for (int batch = 0; batch < numbers.length; batch++) {
            numbers[batch] = count(batches.get(batch), next);
        }
        stretches = new Stretch[sliceCount];
        int size = 0;
        for (int slice = 0; slice < sliceCount; slice++) {
            Stretch stretch = new Stretch(size, size + next[2 * slice], size + next[2 * slice] + next[2 * slice + 1]);
            stretches[slice] = stretch;
            next[2 * slice] = stretch.from();
            next[2 * slice + 1] = stretch.firstCertain();
            size = stretch.to();
        }
        weights = new double[size];
        slices = new int[size];
        for (int slice = 1; slice < sliceCount; slice++) {
            Arrays.fill(slices, stretches[slice].from(), stretches[slice].to(), slice);
        }
        for (int batch = 0; batch < numbers.length; batch++) {
            QueryInterruptedException.check();
            number(batches.get(batch).weights(), numbers[batch], next);
        }
    }

    /** Gives each row twice its slice, plus 1 if it is certain, and counts those. */
    private static int[] count(Batch batch, int[] counts) {
        int[] parts = new int[batch.size()];
        for (int row = 0; row < parts.length; row++) {
            parts[row] = 2 * batch.slices()[row] + (batch.weights()[row] == 1 ? 1 : 0);
        }
        if (isOne(parts)) {
            counts[parts[0]] += parts.length;
        } else {
            for (int part : parts) {
                counts[part]++;
            }
        }
        return parts;
    }

    private void number(double[] given, int[] parts, int[] next) {
        if (isOne(parts)) {
            int first = next[parts[0]];
            next[parts[0]] += parts.length;
            System.arraycopy(given, 0, weights, first, parts.length);
            for (int row = 0; row < parts.length; row++) {
                parts[row] = first + row;
            }
        } else {
            for (int row = 0; row < parts.length; row++) {
                parts[row] = next[parts[row]]++;
                weights[parts[row]] = given[row];
            }
        }
    }

    private static boolean isOne(int[] parts) {
        return parts.length > 0 && Arrays.equals(parts, 0, parts.length - 1, parts, 1, parts.length);
    }

    int size() {
        return weights.length;
    }

    /** The number of each row of a batch. */
    int[] numbers(int batch) {
        return numbers[batch];
    }

    Stretch of(int slice) {
        return stretches[slice];
    }

    /** Of a column that holds no texts, for each row. */
    long[] codes(int column) {
        long[] codes = new long[size()];
        for (int batch = 0; batch < numbers.length; batch++) {
            scatter(
                    batches.get(batch).rows().column(column).codes(),
                    batches.get(batch).places(),
                    numbers[batch],
                    codes);
        }
        return codes;
    }

    private static void scatter(long[] from, int[] places, int[] numbers, long[] to) {
        for (int row = 0; row < places.length; row++) {
            to[numbers[row]] = from[places[row]];
        }
    }

    /** For each row, whether a column is NULL. Null if no block has a NULL there. */
    boolean @Nullable [] nulls(int column) {
        boolean[] nulls = null;
        for (int batch = 0; batch < numbers.length; batch++) {
            boolean[] own = batches.get(batch).rows().column(column).nulls();
            if (own != null) {
                nulls = nulls == null ? new boolean[size()] : nulls;
                int[] places = batches.get(batch).places();
                for (int row = 0; row < places.length; row++) {
                    nulls[numbers[batch][row]] = own[places[row]];
                }
            }
        }
        return nulls;
    }
}
