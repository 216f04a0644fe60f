package dev.riffle.cell;

/**
 * The count, mean and sum of squared deviations of some values. The mean is a pivot plus a small offset, so that a
 * large mean does not round away a small spread.
 *
 * @param count fractional where values carry weights
 */
public record Moments(double count, double pivot, double offset, double squares) {
    public static final Moments EMPTY = new Moments(0, 0, 0, 0);

    /** One value that stands for {@code count} rows. */
    public static Moments of(double value, double count) {
        return new Moments(count, value, 0, 0);
    }

    public double mean() {
        return pivot + offset;
    }

    /** The population's standard deviation; 0 without values. */
    public double deviation() {
        return count == 0 ? 0 : Math.sqrt(squares / count);
    }

    public double rootMeanSquare() {
        return Math.hypot(mean(), deviation());
    }

    /** What is left without some of the values. Precision is lost if those are most of the spread. */
    public Moments minus(Moments part) {
        double left = count - part.count;
        if (left <= 0 || part.count == 0) {
            return left <= 0 ? EMPTY : this;
        }
        double gap = (part.pivot - pivot) + (part.offset - offset);
        return new Moments(
                left,
                pivot,
                offset - gap * part.count / left,
                Math.max(0, squares - part.squares - gap * gap * part.count * count / left));
    }

    public Moments plus(Moments other) {
        if (other.count == 0) {
            return this;
        }
        if (other.count > count) {
            return other.plus(this);
        }
        double total = count + other.count;
        double gap = (other.pivot - pivot) + (other.offset - offset);
        double share = other.count / total;
        return new Moments(total, pivot, offset + gap * share, squares + other.squares + gap * gap * count * share);
    }
}
