package dev.riffle.estimate;

import dev.riffle.cell.Stats;
import dev.riffle.cell.Sum;
import dev.riffle.row.Type;

/**
 * Sums over the sample rows of one cut cell. A row is certain if its weight is 1, and its influence is w(w − 1), its
 * part in the variance.
 */
public final class CellSample {
    public int values;
    public double squares;
    public int certain;
    public int certainValues;
    public double certainSquares;
    double influence;
    double influenceOfValues;
    double influenceOfSquares;
    double mostInfluence;
    double mostInfluenceOfSquare;

    // Exact, for an argument that is a column.
    private final Sum sum;
    private final Sum certainSum;

    public CellSample(int[] rows, double[] weights, Argument argument, Type type) {
        sum = new Sum(type);
        certainSum = new Sum(type);
        long[] codes = argument.codes;
        for (int row : rows) {
            double weight = weights[row];
            double part = weight * (weight - 1);
            influence += part;
            mostInfluence = part > mostInfluence ? part : mostInfluence;
            certain += weight == 1 ? 1 : 0;
            if (!argument.has(row)) {
                continue;
            }
            double square = argument.number(row) * argument.number(row);
            values++;
            squares += square;
            if (weight == 1) {
                certainValues++;
                certainSquares += square;
            } else {
                influenceOfValues += part;
                influenceOfSquares += part * square;
                mostInfluenceOfSquare = part * square > mostInfluenceOfSquare ? part * square : mostInfluenceOfSquare;
            }
            if (codes != null) {
                (weight == 1 ? certainSum : sum).add(codes[row]);
            } else if (argument.texts != null) {
                (weight == 1 ? certainSum : sum).add(argument.texts[row]);
            }
        }
    }

    /** The cell's total less that of the certain rows, or of all that were read. */
    public double rest(Stats stats, int slot, boolean onlyCertain) {
        Sum rest = stats.sum(slot);
        rest.subtract(certainSum);
        if (!onlyCertain) {
            rest.subtract(sum);
        }
        return rest.doubleValue();
    }
}
