package dev.riffle.cell;

import com.dynatrace.hash4j.distinctcount.UltraLogLog;
import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Type;

/** The distinct values of a column, as an UltraLogLog. It cannot forget, so it also has those of rows that have left. */
public final class DistinctValues implements Sketch {
    /** The precision of an era's one sketch: 2^13 registers of a byte. */
    public static final int OF_ERA = 13;

    /** That of each of the many time cells. */
    public static final int OF_CELL = 11;

    private final Type type;
    private final Hasher64 hasher;
    private final UltraLogLog registers;

    public DistinctValues(Type type, long seed, int precision) {
        this.type = type;
        this.hasher = Hashing.komihash5_0(seed);
        this.registers = UltraLogLog.create(precision);
    }

    @Override
    public void change(Columns.Vector values, int place, int sign) {
        if (sign > 0) {
            registers.add(Codes.isText(type) ? hash(values.text(place)) : hash(values.codes()[place]));
        }
    }

    /** The other may have a higher precision. */
    @Override
    public void merge(Sketch other) {
        registers.add(((DistinctValues) other).registers);
    }

    public double count() {
        return registers.getDistinctCountEstimate();
    }

    /** The relative standard error of the count, which UltraLogLog's default estimator puts at 0.782 / √registers. */
    public double relativeError() {
        return 0.782 / Math.sqrt(registers.getState().length);
    }

    @Override
    public void write(ByteWriter out) {
        out.bytes(registers.getState());
    }

    @Override
    public void read(ByteReader in) {
        byte[] state = in.bytes();
        if (state.length != registers.getState().length) {
            throw ByteReader.damaged("a sketch has " + state.length + " registers");
        }
        registers.add(UltraLogLog.wrap(state));
    }

    @Override
    public long bytes() {
        return 80L + registers.getState().length;
    }

    private long hash(String text) {
        return hasher.hashCharsToLong(text);
    }

    private long hash(long code) {
        return hasher.hashLongLongToLong(code, 0);
    }
}
