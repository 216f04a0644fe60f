package dev.riffle.format;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Rows, column by column.
 *
 * <pre>
 * rows | each row's draw (8 bytes) | for each column: a bitmap of NULLs, then the other values
 * </pre>
 *
 * A string is its number among the column's strings so far, followed by its text if it is new. A time is its difference
 * from the one before.
 */
public final class RowCodec {
    private RowCodec() {}

    public static void write(ByteWriter out, Schema schema, List<Row> rows) {
        out.count(rows.size());
        rows.forEach(row -> out.fixed(row.drawBits()));
        for (int column = 0; column < schema.size(); column++) {
            BitSet nulls = new BitSet();
            for (int row = 0; row < rows.size(); row++) {
                nulls.set(row, rows.get(row).isNull(column));
            }
            out.bytes(nulls.toByteArray());
            writeValues(out, schema.type(column), column, rows);
        }
    }

    private static void writeValues(ByteWriter out, Type type, int column, List<Row> rows) {
        Map<String, Integer> texts = new HashMap<>();
        long previous = 0;
        for (Row row : rows) {
            if (row.isNull(column)) {
                continue;
            }
            if (type.isString()) {
                Integer known = texts.putIfAbsent(row.text(column), texts.size());
                out.count(known != null ? known : texts.size() - 1);
                if (known == null) {
                    out.text(row.text(column));
                }
            } else if (type.kind() == Type.Kind.DOUBLE) {
                out.fixed(row.code(column));
            } else {
                out.signed(row.code(column) - previous);
                previous = type.isTemporal() ? row.code(column) : 0;
            }
        }
    }

    public static List<Row> read(ByteReader in, Schema schema) {
        long[] draws = new long[in.length()];
        Arrays.setAll(draws, row -> in.fixed());
        Row.Builder[] builders = new Row.Builder[draws.length];
        Arrays.setAll(builders, row -> new Row.Builder(schema));
        for (int column = 0; column < schema.size(); column++) {
            readValues(in, schema.type(column), column, builders);
        }
        return IntStream.range(0, draws.length)
                .mapToObj(row -> builders[row].build(draws[row]))
                .toList();
    }

    private static void readValues(ByteReader in, Type type, int column, Row.Builder[] builders) {
        BitSet nulls = BitSet.valueOf(in.bytes());
        List<String> texts = new ArrayList<>();
        long previous = 0;
        for (int row = nulls.nextClearBit(0); row < builders.length; row = nulls.nextClearBit(row + 1)) {
            if (type.isString()) {
                int number = in.count();
                if (number > texts.size()) {
                    throw ByteReader.damaged("a row has string " + number + " of " + texts.size());
                }
                if (number == texts.size()) {
                    texts.add(in.text());
                }
                builders[row].text(column, texts.get(number));
            } else {
                long code = type.kind() == Type.Kind.DOUBLE ? in.fixed() : previous + in.signed();
                builders[row].code(column, code);
                previous = type.isTemporal() ? code : 0;
            }
        }
    }
}
