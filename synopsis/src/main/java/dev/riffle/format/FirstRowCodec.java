package dev.riffle.format;

import dev.riffle.block.ByteReader;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the rows of a block of format 1, after their count.
 *
 * <pre>
 * each row's draw (8 bytes) | for each column: a bitmap of NULLs, then the other values
 * </pre>
 *
 * A string is its number among the column's texts so far, followed by its text if it is new. A time is its difference from the one before.
 */
final class FirstRowCodec {
    private FirstRowCodec() {}

    static Columns read(ByteReader in, Schema schema, int rows) {
        long[] draws = new long[rows];
        in.fixed(draws, rows);
        Columns.Vector[] columns = new Columns.Vector[schema.size()];
        for (int column = 0; column < columns.length; column++) {
            Type type = schema.type(column);
            columns[column] = new Columns.Vector(
                    new long[rows], RowCodec.readNulls(in, rows), Codes.isText(type) ? new ArrayList<>() : List.of());
            if (Codes.isText(type)) {
                readTexts(in, columns[column]);
            } else {
                readCodes(in, type, columns[column]);
            }
        }
        return new Columns(schema, rows, draws, columns);
    }

    private static void readTexts(ByteReader in, Columns.Vector values) {
        List<String> texts = values.dictionary();
        for (int row = 0; row < values.codes().length; row++) {
            if (values.isNull(row)) {
                continue;
            }
            int number = in.count();
            if (number > texts.size()) {
                throw ByteReader.damaged("a row has string " + number + " of " + texts.size());
            }
            if (number == texts.size()) {
                texts.add(in.text());
            }
            values.codes()[row] = number;
        }
    }

    private static void readCodes(ByteReader in, Type type, Columns.Vector values) {
        long[] codes = values.codes();
        boolean real = type.kind() == Type.Kind.DOUBLE;
        boolean temporal = type.isTemporal();
        long previous = 0;
        for (int row = 0; row < codes.length; row++) {
            if (!values.isNull(row)) {
                codes[row] = real ? in.fixed() : previous + in.signed();
                previous = temporal ? codes[row] : 0;
            }
        }
    }
}
