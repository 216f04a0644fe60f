package dev.riffle.cell;

/** Something of which {@link Cells} keep one entry for each cell. */
abstract class PerCell {
    /** Makes room for so many entries. New ones are empty. */
    abstract void resize(int capacity);

    abstract void move(int from, int to);

    /** Empties the entries from one number to another. */
    abstract void clear(int from, int to);
}
