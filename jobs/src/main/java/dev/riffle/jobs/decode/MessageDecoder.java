package dev.riffle.jobs.decode;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Source;
import dev.riffle.jobs.decode.csv.CsvLayout;
import dev.riffle.jobs.decode.registry.SchemaRegistry;
import dev.riffle.jobs.decode.value.BadRecordException;
import dev.riffle.jobs.decode.value.Bundles;
import dev.riffle.jobs.decode.value.Gzip;
import dev.riffle.jobs.decode.value.RecordLimits;
import dev.riffle.row.Draws;
import dev.riffle.store.Excerpts;
import dev.riffle.store.Rejection;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes the messages of one definition, each of which holds one record or several. It reuses its buffers, so that each task needs its own. */
public final class MessageDecoder {
    private static final int EXCERPT_BYTES = 300;
    private static final byte[] NO_BYTES = {};
    /** Stands for the length of a message without a value. */
    private static final int TOMBSTONE = -1;

    private final boolean isUpserts;
    private final boolean isFramed;
    private final Parsers parsers;
    private final RecordDecoder records;
    private final FieldNames names;
    private final Draws draws;
    private final Harvest harvest = new Harvest();
    private final List<Arrival.Rejected> rejected = new ArrayList<>();
    private @Nullable Specimen specimen;
    private String lastSource = "";
    private long lastSourceHash;

    private MessageDecoder(Definition definition, Parsers parsers) {
        this.isUpserts = definition.source().changes().upserts();
        this.isFramed = !parsers.isText() && definition.source().schemas().registry() != null;
        this.parsers = parsers;
        this.records = new RecordDecoder(definition, parsers);
        this.names = new FieldNames(definition.source(), parsers.document());
        this.draws = new Draws(definition.shape().seed());
        this.lastSourceHash = draws.source(lastSource);
    }

    /** For Kafka messages in the definition's format. */
    public static MessageDecoder create(Definition definition) {
        return switch (definition.source().format()) {
            case CSV -> csv(definition, CsvLayout.inOrder(definition.source()));
            case JSON, DEBEZIUM_JSON, MAXWELL, CANAL -> json(definition);
            case AVRO, DEBEZIUM_AVRO -> avro(definition, definition.source().schemas());
            case PROTOBUF -> protobuf(definition, definition.source().schemas());
        };
    }

    public static MessageDecoder csv(Definition definition, CsvLayout layout) {
        return new MessageDecoder(definition, Parsers.csv(definition, layout));
    }

    /** For change events if the definition says so, and else for rows. */
    public static MessageDecoder json(Definition definition) {
        return new MessageDecoder(definition, Parsers.json(definition));
    }

    /** For change events if the definition says so, unless the schema is that of a dump of the table. */
    public static MessageDecoder avro(Definition definition, Source.Schemas schemas) {
        return new MessageDecoder(definition, Parsers.avro(definition, schemas));
    }

    public static MessageDecoder protobuf(Definition definition, Source.Schemas schemas) {
        return new MessageDecoder(definition, Parsers.protobuf(definition, schemas));
    }

    /** Decodes a value that has no key and no time, from a source with no other partition. */
    public Arrival decode(byte @Nullable [] message, String source, long offset, String fingerprint) {
        return decode(message, source, offset, fingerprint, Delivery.FILE);
    }

    /**
     * Decodes a Kafka message, whose value is null in a tombstone.
     *
     * @param source the name of the partition, on which the draws depend
     */
    public Arrival decode(
            byte @Nullable [] message, String source, long offset, String fingerprint, Delivery delivery) {
        if (!source.equals(lastSource)) {
            lastSource = source;
            lastSourceHash = draws.source(source);
        }
        Provenance origin = new Provenance(source, fingerprint, lastSourceHash);
        return message == null
                ? decode(NO_BYTES, 0, TOMBSTONE, origin, offset, delivery)
                : decode(message, 0, message.length, origin, offset, delivery);
    }

    /** Decodes the record in a range of bytes. */
    public Arrival decode(byte[] bytes, int offset, int length, Provenance origin, long position) {
        return decode(bytes, offset, length, origin, position, Delivery.FILE);
    }

    /** Decodes a line that is a message's key, the separator, and its value, or nothing for a tombstone. */
    public Arrival decodeKeyed(byte[] bytes, int offset, int length, char separator, Provenance origin, long position) {
        Message line = Message.ofLine(bytes, offset, length, separator);
        byte[] value = line.value();
        return decode(
                value == null ? NO_BYTES : value,
                0,
                value == null ? TOMBSTONE : value.length,
                origin,
                position,
                Delivery.ofFile(line.key()));
    }

    private Arrival decode(byte[] bytes, int offset, int length, Provenance origin, long position, Delivery delivery) {
        forget();
        try {
            if (length > RecordLimits.MAX_RECORD_BYTES) {
                throw new BadRecordException("the record is longer than the limit of 4 MiB");
            }
            boolean isEmpty = length == 0 && !parsers.takesNoBytes();
            if (isEmpty && !isUpserts) {
                throw new BadRecordException("the message is empty");
            }
            if (length == TOMBSTONE || isEmpty) {
                records.tombstone(delivery, harvest);
            } else if (isFramed && delivery.header(SchemaRegistry.ID_HEADER) != null) {
                // Its first bytes could pass for an id.
                throw new BadRecordException("the message names its schema in the header " + SchemaRegistry.ID_HEADER
                        + "; have the producer write the id before the value, or set source.schema_file");
            } else if (parsers.isText() && Gzip.isAt(bytes, offset, length)) {
                byte[] plain = Gzip.inflate(bytes, offset, length);
                decodeValue(plain, 0, plain.length, origin, position, delivery);
            } else {
                decodeValue(bytes, offset, length, origin, position, delivery);
            }
        } catch (BadRecordException e) {
            forget();
            harvest.reject(e.reason(), records.doubt());
        }
        noteProblem("", bytes, offset, Math.max(0, length), origin, position);
        return new Arrival(
                origin.source(),
                position + 1,
                origin.fingerprint(),
                Harvest.copy(harvest.rows),
                Harvest.copy(harvest.changes),
                Harvest.copy(rejected),
                null,
                specimen);
    }

    private void forget() {
        harvest.clear();
        rejected.clear();
        specimen = null;
    }

    /** Only a value that is not one record is searched for several, which leaves the usual message its speed. */
    private void decodeValue(
            byte[] bytes, int offset, int length, Provenance origin, long position, Delivery delivery) {
        long draw = draws.ofPosition(origin.identity(), position);
        try {
            decodeRecord(bytes, offset, length, delivery, draw);
        } catch (BadRecordException notOne) {
            List<Bundles.Part> parts = parsers.bundles().parts(bytes, offset, length);
            if (parts == null) {
                throw notOne;
            }
            forget();
            for (int place = 0; place < parts.size(); place++) {
                Bundles.Part part = parts.get(place);
                decodePart(bytes, part, delivery, draws.ofPosition(draw, place));
                noteProblem(
                        "record " + (place + 1) + " of the message: ",
                        bytes,
                        part.offset(),
                        part.length(),
                        origin,
                        position);
            }
        }
    }

    /** Throws only if the message as a whole is over the limits. */
    private void decodePart(byte[] bytes, Bundles.Part part, Delivery delivery, long draw) {
        int rows = harvest.rows.size();
        int changes = harvest.changes.size();
        try {
            // A null would pass for a tombstone.
            if (parsers.document() != null && bytes[part.offset()] != '{') {
                throw new BadRecordException("expected a JSON object");
            }
            decodeRecord(bytes, part.offset(), part.length(), delivery, draw);
        } catch (BadRecordException e) {
            harvest.reject(e.reason(), records.doubt());
        }
        if (!records.weighs()) {
            harvest.rows.subList(rows, harvest.rows.size()).forEach(harvest::weigh);
            harvest.changes
                    .subList(changes, harvest.changes.size())
                    .forEach(change -> change.after().forEach(harvest::weigh));
        }
        harvest.requireWithinLimits();
    }

    private void decodeRecord(byte[] bytes, int offset, int length, Delivery delivery, long draw) {
        harvest.hasValues = false;
        records.decode(bytes, offset, length, delivery, draw, harvest);
        if (harvest.hasValues) {
            specimen = new Specimen(bytes, offset, length, delivery, names);
        }
    }

    private void noteProblem(String prefix, byte[] bytes, int offset, int length, Provenance origin, long position) {
        Harvest.Problem problem = harvest.takeProblem();
        if (problem != null) {
            String reason =
                    prefix + problem.reason() + (problem.rows() > 1 ? " (and " + (problem.rows() - 1) + " more)" : "");
            String excerpt = new String(bytes, offset, Math.min(length, EXCERPT_BYTES), StandardCharsets.UTF_8);
            rejected.add(new Arrival.Rejected(
                    new Rejection(origin.source(), position, Excerpts.printable(reason), Excerpts.printable(excerpt)),
                    ByteBuffer.wrap(bytes, offset, length),
                    problem.doubt(),
                    problem.rows()));
        }
    }

    /**
     * The Kafka partition or file that a record is from.
     *
     * @param identity what the draws take for the source; it differs between any two sources of a synopsis
     */
    public record Provenance(String source, String fingerprint, long identity) implements Serializable {}
}
