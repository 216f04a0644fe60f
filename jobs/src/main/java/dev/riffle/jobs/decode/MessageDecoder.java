package dev.riffle.jobs.decode;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Shape;
import dev.riffle.jobs.Arrival;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.store.Rejection;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Decodes the records of one definition. It reuses its buffers, so that each task needs its own. */
public final class MessageDecoder {
    /** The longest record, in bytes: four times the largest message that Kafka takes by default. */
    public static final int MAX_RECORD_BYTES = 4 << 20;

    private static final int EXCERPT_BYTES = 300;

    private final Shape shape;
    private final RecordParser parser;
    private final DerivedColumns derived;
    private final Draws draws;
    private String lastSource = "";
    private long lastSourceHash;

    private MessageDecoder(Shape shape, RecordParser parser) {
        this.shape = shape;
        this.parser = parser;
        this.derived = new DerivedColumns(shape);
        this.draws = new Draws(shape.seed());
        this.lastSourceHash = draws.source(lastSource);
    }

    /** For Kafka messages in the definition's format. */
    public static MessageDecoder create(Definition definition) {
        return switch (definition.source().format()) {
            case CSV -> csv(definition, CsvLayout.inOrder(definition.source()));
            case JSON -> json(definition);
        };
    }

    public static MessageDecoder csv(Definition definition, CsvLayout layout) {
        return new MessageDecoder(definition.shape(), new CsvRecordParser(definition, layout));
    }

    public static MessageDecoder json(Definition definition) {
        return new MessageDecoder(definition.shape(), new JsonRecordParser(definition));
    }

    /**
     * Decodes a Kafka message's value. A tombstone only moves the position on.
     *
     * @param source the name of the partition, on which the draws depend
     */
    public Arrival decode(byte @Nullable [] message, String source, long offset, String fingerprint) {
        if (message == null) {
            return Arrival.skipped(source, offset + 1, fingerprint);
        }
        if (!source.equals(lastSource)) {
            lastSource = source;
            lastSourceHash = draws.source(source);
        }
        return decode(message, 0, message.length, new Origin(source, fingerprint, lastSourceHash), offset);
    }

    /** Decodes the record in a range of bytes. */
    public Arrival decode(byte[] bytes, int offset, int length, Origin origin, long position) {
        try {
            Row row = row(bytes, offset, length, draws.ofPosition(origin.identity(), position));
            return Arrival.of(origin.source(), position + 1, origin.fingerprint(), row);
        } catch (BadRecordException e) {
            String excerpt = new String(bytes, offset, Math.min(length, EXCERPT_BYTES), StandardCharsets.UTF_8);
            Rejection rejection = new Rejection(
                    origin.source(), position, Excerpts.printable(e.reason()), Excerpts.printable(excerpt));
            return Arrival.rejected(origin.source(), position + 1, origin.fingerprint(), rejection);
        }
    }

    private Row row(byte[] bytes, int offset, int length, long positionDraw) {
        if (length == 0) {
            throw new BadRecordException("the message is empty");
        }
        if (length > MAX_RECORD_BYTES) {
            throw new BadRecordException("the record is longer than the limit of 4 MiB");
        }
        int mark = Utf8.byteOrderMarkLength(bytes, offset, length);
        Row.Builder builder = new Row.Builder(shape.schema());
        parser.parse(bytes, offset + mark, length - mark, builder);
        derived.fill(builder);
        Row row = builder.build(positionDraw);
        return shape.key().isEmpty() ? row : row.withDraw(draws.ofKey(row, shape.key()));
    }

    /**
     * The Kafka partition or file that a record is from.
     *
     * @param identity what the draws take for the source; it differs between any two sources of a synopsis
     */
    public record Origin(String source, String fingerprint, long identity) implements Serializable {}
}
