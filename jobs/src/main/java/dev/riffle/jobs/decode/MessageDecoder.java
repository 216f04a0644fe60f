package dev.riffle.jobs.decode;

import static java.util.Objects.requireNonNull;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Shape;
import dev.riffle.definition.Source;
import dev.riffle.jobs.Arrival;
import dev.riffle.jobs.lookup.LookupJoin;
import dev.riffle.row.Draws;
import dev.riffle.row.Row;
import dev.riffle.store.Gap;
import dev.riffle.store.Rejection;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decodes the records of one definition. It reuses its buffers, so that each task needs its own. */
public final class MessageDecoder {
    /** The longest record, in bytes: four times the largest message that Kafka takes by default. */
    public static final int MAX_RECORD_BYTES = 4 << 20;

    /** The most objects and arrays within each other. */
    static final int MAX_NESTING = 500;

    private static final int EXCERPT_BYTES = 300;

    private final Shape shape;
    /** Null for change events. */
    private final @Nullable RecordParser parser;

    private final @Nullable DebeziumParser changes;
    private final DerivedColumns derived;
    private final LookupJoin[] joins;
    private final DerivedColumns derivedFromLookups;
    private final Draws draws;
    private String lastSource = "";
    private long lastSourceHash;

    private MessageDecoder(Definition definition, @Nullable RecordParser parser) {
        this.shape = definition.shape();
        this.parser = parser;
        Set<Integer> late = shape.derivedFromLookups();
        this.derived = new DerivedColumns(shape, column -> !late.contains(column));
        this.joins = LookupJoin.allOf(definition).toArray(LookupJoin[]::new);
        this.derivedFromLookups = new DerivedColumns(shape, late::contains);
        this.draws = new Draws(shape.seed());
        this.changes = parser == null ? new DebeziumParser(definition, values -> complete(values, 0)) : null;
        this.lastSourceHash = draws.source(lastSource);
    }

    /** For Kafka messages in the definition's format. */
    public static MessageDecoder create(Definition definition) {
        return switch (definition.source().format()) {
            case CSV -> csv(definition, CsvLayout.inOrder(definition.source()));
            case JSON, DEBEZIUM_JSON -> json(definition);
            case AVRO -> avro(definition, definition.source().avro());
        };
    }

    public static MessageDecoder csv(Definition definition, CsvLayout layout) {
        return new MessageDecoder(definition, new CsvRecordParser(definition, layout));
    }

    /** For change events if the definition says so, and else for rows. */
    public static MessageDecoder json(Definition definition) {
        return new MessageDecoder(
                definition, definition.source().isChangeStream() ? null : new JsonRecordParser(definition));
    }

    public static MessageDecoder avro(Definition definition, Source.Avro schemas) {
        return new MessageDecoder(definition, new AvroRecordParser(definition, AvroSchemas.create(schemas)));
    }

    /**
     * Decodes a Kafka message's value. A tombstone only moves the position on.
     *
     * @param source the name of the partition, on which the draws depend
     */
    public Arrival decode(byte @Nullable [] message, String source, long offset, String fingerprint) {
        return decode(message, source, offset, fingerprint, true);
    }

    /** The same, where {@code ordered} tells whether the changes of the message's row all take one partition. */
    public Arrival decode(byte @Nullable [] message, String source, long offset, String fingerprint, boolean ordered) {
        if (message == null) {
            return Arrival.skipped(source, offset + 1, fingerprint);
        }
        if (!source.equals(lastSource)) {
            lastSource = source;
            lastSourceHash = draws.source(source);
        }
        return decode(message, 0, message.length, new Origin(source, fingerprint, lastSourceHash), offset, ordered);
    }

    /** Decodes the record in a range of bytes. */
    public Arrival decode(byte[] bytes, int offset, int length, Origin origin, long position) {
        return decode(bytes, offset, length, origin, position, true);
    }

    private Arrival decode(byte[] bytes, int offset, int length, Origin origin, long position, boolean ordered) {
        DebeziumParser.Event event;
        try {
            if (length == 0) {
                throw new BadRecordException("the message is empty");
            }
            if (length > MAX_RECORD_BYTES) {
                throw new BadRecordException("the record is longer than the limit of 4 MiB");
            }
            int mark = parser == null || parser.isText() ? Utf8.byteOrderMarkLength(bytes, offset, length) : 0;
            if (parser != null) {
                Row.Builder values = new Row.Builder(shape.schema());
                if (!parser.parse(bytes, offset + mark, length - mark, values)) {
                    return Arrival.skipped(origin.source(), position + 1, origin.fingerprint());
                }
                Row row = complete(values, draws.ofPosition(origin.identity(), position));
                return Arrival.of(origin.source(), position + 1, origin.fingerprint(), row);
            }
            event = requireNonNull(changes).parse(bytes, offset + mark, length - mark, ordered);
        } catch (BadRecordException e) {
            event = new DebeziumParser.Event(null, null, e.reason(), false);
        }
        String problem = event.problem();
        return new Arrival(
                origin.source(),
                position + 1,
                origin.fingerprint(),
                event.added(),
                event.removed(),
                problem == null ? null : rejection(problem, bytes, offset, length, origin, position),
                problem == null ? null : ByteBuffer.wrap(bytes, offset, length),
                event.leavesStaleRows() ? Gap.ofRejectedChange(origin.source(), position) : null);
    }

    private static Rejection rejection(
            String reason, byte[] bytes, int offset, int length, Origin origin, long position) {
        String excerpt = new String(bytes, offset, Math.min(length, EXCERPT_BYTES), StandardCharsets.UTF_8);
        return new Rejection(origin.source(), position, Excerpts.printable(reason), Excerpts.printable(excerpt));
    }

    /** Adds the derived and the looked-up columns and the draw to the values from a record. */
    private Row complete(Row.Builder values, long positionDraw) {
        derived.fill(values);
        for (LookupJoin join : joins) {
            join.fill(values);
        }
        derivedFromLookups.fill(values);
        Row row = values.build(positionDraw);
        return shape.key().isEmpty() ? row : row.withDraw(draws.ofKey(row, shape.key()));
    }

    /**
     * The Kafka partition or file that a record is from.
     *
     * @param identity what the draws take for the source; it differs between any two sources of a synopsis
     */
    public record Origin(String source, String fingerprint, long identity) implements Serializable {}
}
