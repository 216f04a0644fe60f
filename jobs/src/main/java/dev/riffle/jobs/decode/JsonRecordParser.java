package dev.riffle.jobs.decode;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.riffle.definition.Definition;
import dev.riffle.row.Row;
import java.io.IOException;

/** Reads one JSON object, with or without Kafka Connect's envelope, with Jackson's streaming parser. */
final class JsonRecordParser implements RecordParser {
    private final JsonText json = new JsonText();
    private final ConnectEnvelope envelope = new ConnectEnvelope(json);
    private final JsonFeed feed = new JsonFeed(json);
    private final JsonObjectReader object;
    /** A definition that reads from inside these keys takes them for ordinary ones. */
    private final boolean unwraps;

    JsonRecordParser(Definition definition) {
        object = new JsonObjectReader(definition, "");
        unwraps = definition.source().fields().stream()
                .noneMatch(field -> field.from().matches("(?is)(payload|schema)\\..*"));
    }

    @Override
    public boolean parse(byte[] bytes, int offset, int length, Row.Builder row) {
        json.requireUtf8(bytes, offset, length);
        try {
            envelope.open(bytes, offset, length, unwraps);
            return readFed(bytes, row) || readAlone(bytes, row);
        } catch (IOException e) {
            throw JsonText.invalid(e, bytes[offset]);
        }
    }

    /** Reads a record that is one valid object. What any other is, and where it goes wrong, is left to its own parser. */
    private boolean readFed(byte[] bytes, Row.Builder row) {
        try {
            JsonParser parser = feed.open(bytes, envelope.offset(), envelope.length());
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                return false;
            }
            object.read(parser, envelope.types(), row);
            return feed.finish(parser);
        } catch (IOException readAgain) {
            return false;
        }
    }

    private boolean readAlone(byte[] bytes, Row.Builder row) throws IOException {
        try (JsonParser parser = json.open(bytes, envelope.offset(), envelope.length())) {
            if (!JsonText.enter(parser)) {
                return false;
            }
            object.read(parser, envelope.types(), row);
            JsonText.requireEnd(parser);
            return true;
        }
    }
}
