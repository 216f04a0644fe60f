package dev.riffle.benchmarks.limits;

import dev.riffle.InvalidInputException;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Definition;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.jobs.decode.MessageDecoder;
import dev.riffle.query.QueryEngine;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.testing.fixture.MemorySynopsis;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** A probe for each limit that the size of an input decides. */
final class Probes {
    private static final String TABLE = "name: t\ncolumns: {id: long, amount: long}\nmeasures: [amount]\n";
    private static final int TABLE_ROWS = 5000;
    private static final long CACHE_BYTES = 64 << 20;

    private Probes() {}

    static List<Probe> all() {
        Snapshot table = snapshot(TABLE + "budget: 1000", TABLE_ROWS);
        return List.of(
                new Probe("bytes of a message", 4_000_000, 40_000_000, size -> decoding(utf8(padded(size)))),
                new Probe("bytes after gzip", 4_000_000, 2_000_000_000, size -> decoding(gzipped(size))),
                new Probe(
                        "nesting of a record",
                        490,
                        1_000_000,
                        size -> decoding(utf8("{\"id\":1,\"x\":" + "[".repeat(size) + "]".repeat(size) + "}"))),
                new Probe("rows of a message", 100_000, 450_000, size -> decoding(utf8("{\"id\":1}\n".repeat(size)))),
                new Probe("columns", 1000, 10_000, Probes::ingestingColumns),
                new Probe("groups with cells", 40_000, 400_000, Probes::ingestingGroups),
                new Probe(
                        "characters of a statement",
                        990_000,
                        10_000_000,
                        size -> asking(
                                table,
                                "SELECT COUNT(*) FROM t WHERE CAST(id AS VARCHAR) = '" + "x".repeat(size) + "'")),
                new Probe(
                        "values of an IN list",
                        12_000,
                        120_000,
                        size -> asking(table, "SELECT COUNT(*) FROM t WHERE id IN (" + each(size, "%d", ",") + ")")),
                new Probe(
                        "parentheses within each other",
                        30,
                        10_000,
                        size -> asking(table, "SELECT SUM(" + "(".repeat(size) + "id" + ")".repeat(size) + ") FROM t")),
                new Probe(
                        "operations within each other",
                        190,
                        10_000,
                        size -> asking(table, "SELECT SUM(id" + " + 1".repeat(size) + ") FROM t")),
                new Probe(
                        "aggregates",
                        1000,
                        3000,
                        size -> asking(table, "SELECT " + each(size, "SUM(id + %d)", ",") + " FROM t")),
                new Probe(
                        "grouping sets",
                        250,
                        2500,
                        size -> asking(
                                table,
                                "SELECT COUNT(*) FROM t GROUP BY GROUPING SETS (" + each(size, "(id %% 50)", ",")
                                        + ")")),
                new Probe(
                        "groups in an answer",
                        100_000,
                        600_000,
                        size -> asking(
                                snapshot(TABLE + "index: [id]\nbudget: " + size, 2 * size),
                                "SELECT id, COUNT(*), SUM(amount) FROM t GROUP BY id")));
    }

    private static Supplier<Optional<String>> decoding(byte[] message) {
        MessageDecoder decoder = MessageDecoder.create(definition(TABLE + "source: {format: json}"));
        return () -> decoder.decode(message, "t-0", 0, "").rejected().stream()
                .findFirst()
                .map(rejected -> rejected.rejection().reason());
    }

    private static Supplier<Optional<String>> ingestingColumns(int columns) {
        String yaml = "name: t\ncolumns: {" + each(columns, "c%d: long", ", ") + "}\nmeasures: [c0]\nbudget: 1000";
        return () -> refusal(() -> snapshot(yaml, TABLE_ROWS));
    }

    /** Too many groups are not refused. The column loses its cells, and the description says so. */
    private static Supplier<Optional<String>> ingestingGroups(int groups) {
        return () -> {
            Snapshot snapshot = snapshot(TABLE + "small_groups: [id]", groups);
            return new QueryEngine(CACHE_BYTES)
                    .composition(snapshot).notes().stream()
                            .filter(note -> note.contains("did not fit"))
                            .findFirst();
        };
    }

    private static Supplier<Optional<String>> asking(Snapshot snapshot, String sql) {
        return () -> refusal(() -> new QueryEngine(CACHE_BYTES).query(sql, name -> snapshot, null));
    }

    private static Optional<String> refusal(Runnable work) {
        try {
            work.run();
            return Optional.empty();
        } catch (InvalidInputException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** The first column numbers the rows. */
    private static Snapshot snapshot(String yaml, int rows) {
        Shape shape = definition(yaml).shape();
        Draws draws = new Draws(shape.seed());
        MemorySynopsis synopsis = new MemorySynopsis(shape, 1);
        for (int id = 0; id < rows; id++) {
            Row.Builder row = new Row.Builder(shape.schema());
            for (int column = 0; column < shape.schema().size(); column++) {
                row.code(column, column == 0 ? id : id * 7919L % (1000 + column));
            }
            synopsis.add(0, row.build(draws.ofPosition(0, id)));
        }
        return synopsis.publish();
    }

    private static Definition definition(String yaml) {
        return DefinitionReader.parse(yaml, Path.of("."), List.of());
    }

    private static String each(int count, String pattern, String separator) {
        return IntStream.range(0, count).mapToObj(pattern::formatted).collect(Collectors.joining(separator));
    }

    private static String padded(int bytes) {
        return "{\"id\":1,\"x\":\"" + "x".repeat(bytes) + "\"}";
    }

    /** Of members that each hold a record of 100 kB, so that the whole text is never on the heap. */
    private static byte[] gzipped(int bytes) {
        int member = 100_000;
        ByteArrayOutputStream one = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(one)) {
            out.write(utf8(padded(member) + "\n"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Collections.nCopies(bytes / member, one.toByteArray()).forEach(all::writeBytes);
        return all.toByteArray();
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
