package dev.riffle.estimate;

/** The estimate of one group's count or sum, as its parts are added. */
public final class EstimatedTotal {
    private final Residuals residuals;
    private double value;
    private double steady;
    private double assumedRows;
    private boolean guessesValues;

    public EstimatedTotal(double certain, Residuals residuals) {
        this.residuals = residuals;
        this.value = certain;
        this.steady = certain;
    }

    public void addModel(double amount, double rows, boolean knowsTotal) {
        value += amount;
        steady += amount;
        assumedRows += rows;
        guessesValues |= !knowsTotal;
    }

    /** {@code added} is the row's value if it matches, and else 0. */
    public void addRow(int row, double weight, double added, double assumed) {
        value += weight * (added - assumed);
        steady += added;
        residuals.add(row, added - assumed);
    }

    /** The same for many rows together: their weighted residuals, and the values of those that match. */
    void addRows(double residualTotal, double added) {
        value += residualTotal;
        steady += added;
    }

    /** The residuals of such rows. */
    void addResiduals(Residuals.Even rows) {
        residuals.evens.add(rows);
    }

    /** A residual of a row whose part in the value is already in the model. */
    public void addResidual(int row, double error) {
        residuals.add(row, error);
    }

    /** {@code rows} is the number that the group's open cells have beyond their certain ones. Of their variance, that of {@code unexplained} rows is left once their places in the cells are allowed for. */
    public void finish(double rows, double unexplained, boolean isCount) {
        residuals.assumed = rows > 0 ? Math.min(1, assumedRows / rows) : 0;
        residuals.lacking = guessesValues && !isCount ? 1 : 1 - residuals.assumed;
        residuals.unexplained = rows > 0 && (isCount || !guessesValues) ? unexplained / rows : 1;
    }

    public double value() {
        return value;
    }

    /** The total without negative weights. It is biased, but a ratio of two of them is a mean of real values. */
    public double steady() {
        return steady;
    }

    public boolean isCalibrated() {
        return assumedRows > 0;
    }

    public Linear error() {
        return Linear.of(residuals);
    }
}
