package dev.riffle.jobs.savepoint;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.riffle.InvalidInputException;
import dev.riffle.definition.Definition;
import dev.riffle.definition.Source;
import dev.riffle.estimate.Plan;
import dev.riffle.jobs.Arrival;
import dev.riffle.jobs.Feed;
import dev.riffle.jobs.decode.MessageDecoder;
import dev.riffle.store.Position;
import dev.riffle.store.TableCursor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.io.GenericInputFormat;
import org.apache.flink.api.common.io.NonParallelInput;
import org.apache.flink.core.io.GenericInputSplit;
import org.jspecify.annotations.Nullable;

/**
 * A database table as the job's feed, read by one task in one transaction. Each row goes through the JSON decoder, so
 * it is checked and rejected as a message would be. A table has no order to go on in: if the job restarts after a
 * checkpoint, publish sees rows come again and stops it.
 */
record TableFeed(Definition definition, String url, String table) implements Feed {
    @Override
    public Plan plan(Map<String, Position> stored) {
        List<Integer> places = new ArrayList<>();
        List<Source.Field> fields = new ArrayList<>();
        try (TableCursor cursor = TableCursor.open(url, table)) {
            for (Source.Field field : definition.source().fields()) {
                int place = place(cursor, field);
                places.add(place);
                // The topic's spelling of times does not apply to a column that holds real ones.
                boolean isTime = cursor.fields().get(place).type().isTemporal();
                fields.add(new Source.Field(
                        field.column(),
                        definition.shape().schema().name(field.column()),
                        isTime ? null : field.timeFormat()));
            }
        }
        Definition asJson = new Definition(
                definition.shape(),
                definition.source().asPlainJson(fields),
                definition.store(),
                definition.publishEvery());
        Reader reader = new Reader(
                asJson, url, table, places.stream().mapToInt(Integer::intValue).toArray());
        return new Plan(
                List.of(),
                OptionalLong.empty(),
                environment -> environment
                        .createInput(reader, Arrival.TYPE)
                        .name("table")
                        .uid("table")
                        .setParallelism(1));
    }

    @Override
    public Optional<String> identity() {
        return Optional.empty();
    }

    private int place(TableCursor cursor, Source.Field field) {
        String name = definition.shape().schema().name(field.column());
        List<String> names =
                cursor.fields().stream().map(TableCursor.Field::name).toList();
        return Stream.of(field.from(), name)
                .flatMapToInt(wanted -> IntStream.range(0, names.size())
                        .filter(place -> names.get(place).equalsIgnoreCase(wanted)))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("The column '" + name + "' is not in " + cursor
                        + ", which has " + String.join(", ", names) + "."));
    }

    @SuppressWarnings("NullAway.Init") // Flink calls open() first.
    private static final class Reader extends GenericInputFormat<Arrival> implements NonParallelInput {
        private static final long serialVersionUID = 1;
        private static final JsonFactory JSON = new JsonFactory();

        private final Definition definition;
        private final String url;
        private final String table;
        private final int[] places;
        private transient TableCursor cursor;
        private transient MessageDecoder decoder;
        private transient boolean hasRow;
        private transient long position;

        Reader(Definition definition, String url, String table, int[] places) {
            this.definition = definition;
            this.url = url;
            this.table = table;
            this.places = places;
        }

        @Override
        public void open(GenericInputSplit split) {
            decoder = MessageDecoder.json(definition);
            cursor = TableCursor.open(url, table);
            hasRow = cursor.next();
        }

        @Override
        public boolean reachedEnd() {
            return !hasRow;
        }

        @Override
        public Arrival nextRecord(@Nullable Arrival reuse) throws IOException {
            ByteArrayOutputStream message = new ByteArrayOutputStream();
            try (JsonGenerator json = JSON.createGenerator(message)) {
                json.writeStartObject();
                for (int field = 0; field < places.length; field++) {
                    json.writeStringField(
                            definition.source().fields().get(field).from(), cursor.text(places[field]));
                }
                json.writeEndObject();
            }
            hasRow = cursor.next();
            return decoder.decode(message.toByteArray(), cursor.toString(), position++, "");
        }

        @Override
        public void close() {
            if (cursor != null) {
                cursor.close();
            }
        }
    }
}
