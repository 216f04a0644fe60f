package dev.riffle.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import dev.riffle.testing.fixture.Rows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowCodecTest {
    private static final Schema SCHEMA = DefinitionReader.parse(
                    "name: t\ncolumns: {n: long, moment: timestamp, day: date, x: double, s: string, b: boolean}",
                    Path.of("."),
                    List.of())
            .shape()
            .schema();

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 127, 128, 129, 1000})
    void keepsValuesOfEveryWidth(int size) {
        Random random = new Random(size);
        for (int bits = 0; bits <= Long.SIZE; bits++) {
            double nulls = List.of(0.0, 0.3, 1.0).get(bits % 3);
            long step = List.of(1L, 1000L, 1_000_000L, 60_000_000L).get(bits % 4);
            long least = random.nextLong();
            List<Row> rows = new ArrayList<>();
            for (int row = 0; row < size; row++) {
                Row.Builder values = new Row.Builder(SCHEMA);
                values.code(0, bits == 0 ? least : least + (random.nextLong() >>> (Long.SIZE - bits)));
                values.code(1, step * random.nextInt() + (row == 500 ? 1 : 0));
                values.code(2, random.nextInt(40_000) - 20_000);
                values.code(3, Codes.ofDouble(random.nextGaussian()));
                values.text(4, "é".repeat(random.nextInt(1 + bits)));
                values.code(5, random.nextInt(2));
                for (int column = 1; column < SCHEMA.size(); column++) {
                    if (random.nextDouble() < nulls) {
                        values.value(column, null);
                    }
                }
                rows.add(values.build(random.nextLong()));
            }
            assertThat(readBack(rows)).as("%d bits", bits).isEqualTo(rows);
        }
    }

    @Test
    void keepsTheLeastAndTheGreatestLongSideBySide() {
        List<Row> rows = Stream.of(Long.MIN_VALUE, Long.MAX_VALUE, 0L, -1L, null)
                .map(number -> Rows.of(SCHEMA, 7, number, null, null, null, null, null))
                .toList();
        assertThat(readBack(rows)).isEqualTo(rows);
    }

    @Test
    void aStrayValueWidensOnlyItsNeighbours() {
        List<Row> rows = LongStream.range(0, 1024)
                .mapToObj(row ->
                        Rows.of(SCHEMA, row, row == 300 ? Long.MAX_VALUE : row % 4, null, null, null, null, null))
                .toList();
        // The draws, five bitmaps, 128 values of 63 bits and the others of 2.
        assertThat(bytes(rows).length - (8192 + 5 * 128 + 1008 + 224)).isBetween(0, 64);
    }

    private static byte[] bytes(List<Row> rows) {
        ByteWriter out = new ByteWriter();
        RowCodec.write(out, Rows.table(SCHEMA, rows).columns());
        return out.toBytes();
    }

    private static List<Row> readBack(List<Row> rows) {
        ByteReader in = new ByteReader(bytes(rows));
        Columns read = RowCodec.read(in, SCHEMA);
        assertThat(in.hasMore()).isFalse();
        return Rows.list(read);
    }
}
