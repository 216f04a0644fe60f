package dev.riffle.cell;

import java.util.Arrays;

/** The moments of each measure for many numbered things, in one array. They are precise enough to allocate by. */
public final class MomentsTable extends PerCell {
    // The count, the mean and the sum of squared deviations.
    private static final int WORDS = 3;

    private final int measures;
    private double[] words = {};

    public MomentsTable(int measures, int capacity) {
        this.measures = measures;
        resize(capacity);
    }

    public int measures() {
        return measures;
    }

    public Moments get(int number, int measure) {
        int at = at(number, measure);
        return new Moments(words[at], words[at + 1], 0, words[at + 2]);
    }

    public void add(int number, int measure, Moments more) {
        int at = at(number, measure);
        Moments all = get(number, measure).plus(more);
        words[at] = all.count();
        words[at + 1] = all.mean();
        words[at + 2] = all.squares();
    }

    public void add(int number, MomentsTable other, int from) {
        for (int measure = 0; measure < measures; measure++) {
            add(number, measure, other.get(from, measure));
        }
    }

    @Override
    void resize(int capacity) {
        words = Arrays.copyOf(words, Math.multiplyExact(capacity, measures * WORDS));
    }

    @Override
    void move(int from, int to) {
        System.arraycopy(words, at(from, 0), words, at(to, 0), measures * WORDS);
    }

    @Override
    void clear(int from, int to) {
        Arrays.fill(words, at(from, 0), at(to, 0), 0);
    }

    private int at(int number, int measure) {
        return (number * measures + measure) * WORDS;
    }
}
