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
        // From the side of the larger, and with one result, which the compiler can then keep off the heap.
        boolean own = count >= other.count;
        double total = count + other.count;
        double lesser = own ? other.count : count;
        double gap = lesser == 0 ? 0 : ((other.pivot - pivot) + (other.offset - offset)) * (own ? 1 : -1);
        double share = lesser == 0 ? 0 : lesser / total;
        return new Moments(
                total,
                own ? pivot : other.pivot,
                (own ? offset : other.offset) + gap * share,
                squares + other.squares + gap * gap * (own ? count : other.count) * share);
    }
}
