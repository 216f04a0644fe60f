package dev.riffle.synopsis;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.DistinctValues;
import dev.riffle.definition.Shape;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Schema;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What is known of a whole era: the distinct values of each {@code distinct} column, and the octaves of numbers that are no measures. */
public final class Sketches {
    private static final int MOST_WITH_OCTAVES = 16;

    private final Shape shape;
    private final int[] plain;
    private final Octaves[] octaves;
    private final DistinctValues[] sketches;

    public Sketches(Shape shape) {
        this.shape = shape;
        Schema schema = shape.schema();
        this.plain = IntStream.range(0, schema.size())
                .filter(column -> schema.type(column).isNumeric()
                        && !Codes.isText(schema.type(column))
                        && !shape.measures().contains(column))
                .limit(MOST_WITH_OCTAVES)
                .toArray();
        this.octaves = Stream.generate(Octaves::new).limit(plain.length).toArray(Octaves[]::new);
        this.sketches = shape.distinct().stream()
                .map(column -> new DistinctValues(shape.schema().type(column), shape.seed(), DistinctValues.OF_ERA))
                .toArray(DistinctValues[]::new);
    }

    /** Adds the first so many rows. */
    public void add(Columns rows, int count) {
        for (int i = 0; i < sketches.length; i++) {
            Columns.Vector values = rows.column(shape.distinct().get(i));
            for (int row = 0; row < count; row++) {
                if (!values.isNull(row)) {
                    sketches[i].change(values, row, 1);
                }
            }
        }
        for (int i = 0; i < plain.length; i++) {
            octaves[i].add(shape.schema().type(plain[i]), rows.column(plain[i]).codes(), count);
        }
    }

    /** Those of no rows. */
    public Sketches emptied() {
        return new Sketches(shape);
    }

    void merge(Sketches other) {
        for (int i = 0; i < sketches.length; i++) {
            sketches[i].merge(other.sketches[i]);
        }
        for (int i = 0; i < plain.length; i++) {
            octaves[i].merge(other.octaves[i]);
        }
    }

    /** The same sketches for a shape that has some of them, by the names of their columns. */
    public Sketches carriedTo(Shape other) {
        Sketches carried = new Sketches(other);
        Arrays.setAll(
                carried.sketches,
                i -> of(shape.schema()
                        .indexOf(other.schema().name(other.distinct().get(i)))));
        for (int i = 0; i < carried.plain.length; i++) {
            octaves(shape.schema().indexOf(other.schema().name(carried.plain[i])))
                    .ifPresent(carried.octaves[i]::merge);
        }
        return carried;
    }

    /** They may have seen only the later rows of the era, or none. */
    public Optional<Octaves> octaves(int column) {
        int place = Arrays.binarySearch(plain, column);
        return place < 0 ? Optional.empty() : Optional.of(octaves[place]);
    }

    public boolean has(int column) {
        return shape.distinct().contains(column);
    }

    /** Of a column that it {@link #has}. */
    public DistinctValues of(int column) {
        return sketches[shape.distinct().indexOf(column)];
    }

    public void write(ByteWriter out) {
        for (DistinctValues sketch : sketches) {
            sketch.write(out);
        }
    }

    public static Sketches read(Shape shape, ByteReader in) {
        Sketches read = new Sketches(shape);
        for (DistinctValues sketch : read.sketches) {
            sketch.read(in);
        }
        return read;
    }

    /** They change with every row, so they are stored in the header and not with the distinct values. */
    public void writeOctaves(ByteWriter out) {
        Arrays.stream(octaves).forEach(column -> column.write(out));
    }

    /** A header of format 1 ends before them. */
    public Sketches withOctaves(ByteReader in) {
        if (in.hasMore()) {
            Arrays.stream(octaves).forEach(column -> column.read(in));
        }
        return this;
    }
}
