package dev.riffle.estimate;

/** The numbers of one cut cell's sample rows. Those from {@code firstCertain} on have weight 1, and the others more. */
public record Stretch(int from, int firstCertain, int to) {
    public int size() {
        return to - from;
    }

    public int certain() {
        return to - firstCertain;
    }

    public int uncertain() {
        return firstCertain - from;
    }
}
