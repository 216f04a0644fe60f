package dev.riffle.format;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows, column by column.
 *
 * <pre>
 * 0 | rows | each row's draw (8 bytes) | for each column: a bitmap of NULLs, then the other values
 * </pre>
 *
 * Texts are a dictionary and the rows' numbers in it, times a common step and their multiples of it, and doubles 8 bytes each.
 * All other numbers are a {@link Packing}. A block of format 1 starts with its count of rows, which is never 0.
 */
public final class RowCodec {
    /** Times are seldom kept to the microsecond. */
    private static final long[] STEPS = {60_000_000, 1_000_000, 1000, 1};

    private RowCodec() {}

    /** Returns how many of the bytes are texts and doubles, which alone may gain by compression. */
    public static int write(ByteWriter out, Columns rows) {
        out.count(0);
        out.count(rows.size());
        for (int row = 0; row < rows.size(); row++) {
            out.fixed(rows.drawBits(row));
        }
        int loose = 0;
        long[] codes = new long[rows.size()];
        for (int column = 0; column < rows.schema().size(); column++) {
            Columns.Vector values = rows.column(column);
            int count = writeNulls(out, values, codes);
            Type type = rows.schema().type(column);
            int before = out.size();
            if (type.kind() == Type.Kind.DOUBLE) {
                for (int i = 0; i < count; i++) {
                    out.fixed(codes[i]);
                }
                loose += out.size() - before;
                continue;
            }
            if (Codes.isText(type)) {
                writeDictionary(out, values.dictionary(), codes, count);
                loose += out.size() - before;
            } else if (type.kind() == Type.Kind.TIMESTAMP) {
                writeStep(out, codes, count);
            }
            Packing.write(out, codes, count);
        }
        return loose;
    }

    /** Copies the codes of the other rows, and returns their number. */
    private static int writeNulls(ByteWriter out, Columns.Vector values, long[] codes) {
        BitSet nulls = new BitSet();
        int count = 0;
        if (values.nulls() == null) {
            count = codes.length;
            System.arraycopy(values.codes(), 0, codes, 0, count);
        }
        for (int row = 0; row < codes.length && values.nulls() != null; row++) {
            if (values.isNull(row)) {
                nulls.set(row);
            } else {
                codes[count++] = values.codes()[row];
            }
        }
        out.bytes(nulls.toByteArray());
        return count;
    }

    /** Writes each text that the rows have once, and makes their codes its number. */
    private static void writeDictionary(ByteWriter out, List<String> dictionary, long[] codes, int count) {
        Map<String, Integer> numbers = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            String text = dictionary.get((int) codes[i]);
            Integer known = numbers.get(text);
            codes[i] = known != null ? known : numbers.size();
            if (known == null) {
                numbers.put(text, numbers.size());
            }
        }
        out.count(numbers.size());
        numbers.keySet().forEach(out::text);
    }

    /** Writes the longest step of which all are multiples, and divides them by it. */
    private static void writeStep(ByteWriter out, long[] codes, int count) {
        int longest = 0;
        for (int i = 0; i < count && STEPS[longest] > 1; i++) {
            while (codes[i] % STEPS[longest] != 0) {
                longest++;
            }
        }
        long step = STEPS[longest];
        out.signed(step);
        for (int i = 0; i < count && step > 1; i++) {
            codes[i] /= step;
        }
    }

    public static Columns read(ByteReader in, Schema schema) {
        int ofFirstFormat = in.length();
        if (ofFirstFormat > 0) {
            return FirstRowCodec.read(in, schema, ofFirstFormat);
        }
        long[] draws = new long[in.length()];
        in.fixed(draws, draws.length);
        Columns.Vector[] columns = new Columns.Vector[schema.size()];
        for (int column = 0; column < columns.length; column++) {
            columns[column] = readValues(in, schema.type(column), draws.length);
        }
        return new Columns(schema, draws.length, draws, columns);
    }

    static boolean @Nullable [] readNulls(ByteReader in, int rows) {
        BitSet marks = BitSet.valueOf(in.bytes());
        if (marks.isEmpty()) {
            return null;
        }
        boolean[] nulls = new boolean[rows];
        for (int row = 0; row < rows; row++) {
            nulls[row] = marks.get(row);
        }
        return nulls;
    }

    private static Columns.Vector readValues(ByteReader in, Type type, int rows) {
        boolean[] nulls = readNulls(in, rows);
        int count = rows;
        for (int row = 0; nulls != null && row < rows; row++) {
            count -= nulls[row] ? 1 : 0;
        }
        long[] codes = new long[rows];
        List<String> texts = List.of();
        if (type.kind() == Type.Kind.DOUBLE) {
            in.fixed(codes, count);
        } else if (Codes.isText(type)) {
            texts = readTexts(in, codes, count);
        } else {
            long step = type.kind() == Type.Kind.TIMESTAMP ? in.signed() : 1;
            Packing.read(in, codes, count);
            for (int i = 0; i < count && step != 1; i++) {
                codes[i] *= step;
            }
        }
        // From the end, so that no value is overwritten before it has moved to its row.
        for (int row = rows - 1; nulls != null && row >= 0; row--) {
            codes[row] = nulls[row] ? 0 : codes[--count];
        }
        return new Columns.Vector(codes, nulls, texts);
    }

    private static List<String> readTexts(ByteReader in, long[] codes, int count) {
        int size = in.length();
        List<String> texts = new ArrayList<>(size);
        while (texts.size() < size) {
            texts.add(in.text());
        }
        Packing.read(in, codes, count);
        for (int i = 0; i < count; i++) {
            if (codes[i] < 0 || codes[i] >= size) {
                throw ByteReader.damaged("a row has string " + codes[i] + " of " + size);
            }
        }
        return texts;
    }
}
