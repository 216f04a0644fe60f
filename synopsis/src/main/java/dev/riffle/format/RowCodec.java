package dev.riffle.format;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
                if (rows.get(row).isNull(column)) {
                    nulls.set(row);
                }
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

    public static Columns read(ByteReader in, Schema schema) {
        long[] draws = new long[in.length()];
        for (int row = 0; row < draws.length; row++) {
            draws[row] = in.fixed();
        }
        List<Columns.Vector> columns = new ArrayList<>();
        for (int column = 0; column < schema.size(); column++) {
            columns.add(readValues(in, schema.type(column), draws.length));
        }
        return new Columns(schema, draws, columns);
    }

    private static Columns.Vector readValues(ByteReader in, Type type, int rows) {
        BitSet marks = BitSet.valueOf(in.bytes());
        boolean[] nulls = marks.isEmpty() ? null : new boolean[rows];
        long[] codes = new long[rows];
        List<String> texts = new ArrayList<>();
        long previous = 0;
        for (int row = 0; row < rows; row++) {
            if (nulls != null && marks.get(row)) {
                nulls[row] = true;
            } else if (type.isString()) {
                int number = in.count();
                if (number > texts.size()) {
                    throw ByteReader.damaged("a row has string " + number + " of " + texts.size());
                }
                if (number == texts.size()) {
                    texts.add(in.text());
                }
                codes[row] = number;
            } else {
                codes[row] = type.kind() == Type.Kind.DOUBLE ? in.fixed() : previous + in.signed();
                previous = type.isTemporal() ? codes[row] : 0;
            }
        }
        return new Columns.Vector(codes, nulls, texts);
    }
}
