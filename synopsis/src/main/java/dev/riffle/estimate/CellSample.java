package dev.riffle.estimate;

import dev.riffle.cell.Stats;
import dev.riffle.cell.Sum;
import dev.riffle.row.Type;

/** Sums over the sample rows of one cut cell. A row is certain if its weight is 1, and its influence is w(w − 1), its part in the variance. */
public final class CellSample {
    public final Stretch rows;
    public final int values;
    public final double squares;
    public final int certain;
    public final int certainValues;
    public final double certainSquares;

    double influence;
    double influenceOfValues;
    double influenceOfSquares;
    double mostInfluence;
    double mostInfluenceOfSquare;

    // Exact, for an argument that is a column.
    private final Sum sum;
    private final Sum certainSum;

    public CellSample(Stretch rows, double[] weights, Argument argument, Type type) {
        this.rows = rows;
        certain = rows.certain();
        certainValues = count(argument, rows.firstCertain(), rows.to());
        values = certainValues + count(argument, rows.from(), rows.firstCertain());
        double ofCertain = 0;
        for (int row = rows.firstCertain(); row < rows.to(); row++) {
            ofCertain += argument.number(row) * argument.number(row);
        }
        certainSquares = ofCertain;
        squares = ofCertain + addUncertain(weights, argument);
        sum = sum(argument, type, rows.from(), rows.firstCertain());
        certainSum = sum(argument, type, rows.firstCertain(), rows.to());
    }

    private static int count(Argument argument, int from, int to) {
        int count = to - from;
        for (int row = from; argument.nulls != null && row < to; row++) {
            count -= argument.nulls[row] ? 1 : 0;
        }
        return count;
    }

    /** Returns their sum of squares. */
    private double addUncertain(double[] weights, Argument argument) {
        double all = 0;
        double ofValues = 0;
        double ofSquares = 0;
        double plain = 0;
        double most = 0;
        double mostOfSquare = 0;
        for (int row = rows.from(); row < rows.firstCertain(); row++) {
            double part = weights[row] * (weights[row] - 1);
            double square = argument.number(row) * argument.number(row);
            all += part;
            ofValues += argument.has(row) ? part : 0;
            ofSquares += part * square;
            plain += square;
            most = part > most ? part : most;
            mostOfSquare = part * square > mostOfSquare ? part * square : mostOfSquare;
        }
        influence = all;
        influenceOfValues = ofValues;
        influenceOfSquares = ofSquares;
        mostInfluence = most;
        mostInfluenceOfSquare = mostOfSquare;
        return plain;
    }

    private static Sum sum(Argument argument, Type type, int from, int to) {
        Sum sum = new Sum(type);
        if (argument.codes != null) {
            // The code beside a NULL is 0.
            sum.add(argument.codes, from, to);
        }
        for (int row = from; argument.texts != null && row < to; row++) {
            if (argument.has(row)) {
                sum.add(argument.texts[row]);
            }
        }
        return sum;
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
