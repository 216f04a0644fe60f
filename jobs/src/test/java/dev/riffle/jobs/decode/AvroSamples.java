package dev.riffle.jobs.decode;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;

/** Records as Avro's own writer encodes them. */
public final class AvroSamples {
    private AvroSamples() {}

    /** Of a record with these fields, where ' stands for a double quote. */
    public static Schema schema(String fields) {
        return new Schema.Parser()
                .parse(("{'type': 'record', 'name': 'R', 'fields': [" + fields + "]}").replace('\'', '"'));
    }

    public static GenericRecord record(Schema schema, Object... values) {
        GenericRecord record = new GenericData.Record(schema);
        for (int field = 0; field < values.length; field++) {
            record.put(field, values[field]);
        }
        return record;
    }

    public static byte[] bytes(GenericRecord record) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            new GenericDatumWriter<>(record.getSchema())
                    .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** In the registry's wire format. */
    public static byte[] framed(int id, GenericRecord record) {
        byte[] bytes = bytes(record);
        return ByteBuffer.allocate(5 + bytes.length)
                .put((byte) 0)
                .putInt(id)
                .put(bytes)
                .array();
    }

    /** As Confluent's converter writes Debezium's events. */
    public static Schema envelope() {
        return schema("""
                {'name': 'before', 'type': ['null', {'type': 'record', 'name': 'Value', 'fields': [
                  {'name': 'id', 'type': 'int'},
                  {'name': 's', 'type': [{'type': 'string', 'connect.default': 'none'}, 'null'], 'default': 'none'},
                  {'name': 'n', 'type': {'type': 'bytes', 'logicalType': 'decimal', 'precision': 6, 'scale': 2}},
                  {'name': 'at', 'type': {'type': 'long', 'connect.name': 'io.debezium.time.MicroTimestamp'}},
                  {'name': 'tags', 'type': {'type': 'array', 'items': 'string'}}]}]},
                {'name': 'after', 'type': ['null', 'Value']},
                {'name': 'source', 'type': {'type': 'record', 'name': 'Source', 'fields': [{'name': 'lsn', 'type': ['null', 'long']}]}},
                {'name': 'op', 'type': 'string'}
                """);
    }

    /** A record of {@link #envelope}. */
    public static GenericRecord event(String operation, int id, String text, int cents, long position) {
        Schema schema = envelope();
        GenericRecord row = record(
                schema.getField("after").schema().getTypes().get(1),
                id,
                text,
                ByteBuffer.wrap(BigInteger.valueOf(cents).toByteArray()),
                1_700_000_000_000_001L,
                List.of("x"));
        boolean deletes = operation.equals("d");
        return record(
                schema,
                deletes ? row : null,
                deletes ? null : row,
                record(schema.getField("source").schema(), position),
                operation);
    }
}
