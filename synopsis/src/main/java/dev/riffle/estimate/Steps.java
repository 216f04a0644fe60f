package dev.riffle.estimate;

/** The steps by which rows move an estimate, averaged in each direction by how much of the total they carry. */
final class Steps {
    double rows;
    double variance;
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;

    private double upMass;
    private double upVariance;
    private double downMass;

    /** Adds so many values, with the weights from a place on. */
    void add(double[] values, double[] weights, int firstWeight, int count) {
        double ofAll = 0;
        double ofUp = 0;
        double massUp = 0;
        double massDown = 0;
        for (int i = 0; i < count; i++) {
            double weight = weights[firstWeight + i];
            double value = values[i];
            double influence = weight * (weight - 1);
            // The value if it is positive and else 0, without a branch that is hard to guess.
            double up = (value + Math.abs(value)) * 0.5;
            ofAll += influence * value * value;
            ofUp += influence * up * up;
            massUp += weight * up;
            massDown += weight * (up - value);
        }
        rows += count;
        variance += ofAll;
        upVariance += ofUp;
        upMass += massUp;
        downMass += massDown;
    }

    /** Notes the least and the greatest of so many values. */
    void span(double[] values, int count) {
        for (int i = 0; i < count; i++) {
            least = values[i] < least ? values[i] : least;
            greatest = values[i] > greatest ? values[i] : greatest;
        }
    }

    double up() {
        return upMass > 0 ? upVariance / upMass : 0;
    }

    double down() {
        return downMass > 0 ? Math.max(0, variance - upVariance) / downMass : 0;
    }
}
