package dev.riffle.jobs.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.riffle.definition.Definition;
import dev.riffle.row.Row;
import java.io.IOException;
import java.util.Arrays;

/** Reads one JSON object with Jackson's streaming parser. An absent field is NULL, and other fields are skipped. */
final class JsonRecordParser implements RecordParser {
    private static final byte ABSENT = 0;
    private static final byte OTHER_CASE = 1;
    private static final byte EXACT = 2;

    private final JsonFactory factory = JsonFactory.builder()
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            // Read so that it is rejected with its column, and harmless in a field that no column uses.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private final Utf8 utf8 = new Utf8();
    private final JsonPaths paths;
    private final FieldReader[] readers;
    private final byte[] found;
    private boolean hasKeys;
    private boolean hasKnownKeys;

    JsonRecordParser(Definition definition) {
        paths = JsonPaths.of(definition.source().fields());
        readers = FieldReader.allOf(definition, false);
        found = new byte[readers.length];
    }

    @Override
    public void parse(byte[] bytes, int offset, int length, Row.Builder row) {
        if (!Utf8.isAscii(bytes, offset, length)) {
            // Jackson lets overlong forms and encoded surrogates through.
            utf8.decode(bytes, offset, length);
        }
        Arrays.fill(found, ABSENT);
        hasKeys = false;
        hasKnownKeys = false;
        try (JsonParser parser = factory.createParser(bytes, offset, length)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new BadRecordException("expected a JSON object");
            }
            readObject(parser, paths, true, row);
            if (parser.nextToken() != null) {
                throw new BadRecordException("more follows the JSON object; a record is one object");
            }
        } catch (JsonProcessingException e) {
            String hint = bytes[offset] == '{' ? "" : " (for CSV messages, set source.format)";
            throw new BadRecordException("not valid JSON" + hint + ": " + JsonProblems.describe(e));
        } catch (IOException e) {
            throw new BadRecordException("not valid JSON: " + e.getMessage());
        }
        if (hasKeys && !hasKnownKeys) {
            throw new BadRecordException("the object has none of the definition's fields; for a value under another"
                    + " name or in an envelope, give the column 'from', such as from: payload." + readers[0].name());
        }
    }

    private void readObject(JsonParser parser, JsonPaths at, boolean exactSoFar, Row.Builder row) throws IOException {
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            JsonPaths.Step step = at.step(key);
            JsonPaths to = step.to();
            boolean exact = exactSoFar && step.exact();
            JsonToken token = parser.nextToken();
            hasKeys = true;
            for (int field : to.fields()) {
                if (claim(field, exact)) {
                    readValue(parser, token, readers[field], row);
                }
            }
            if (!to.hasChildren()) {
                parser.skipChildren();
            } else if (token == JsonToken.START_OBJECT) {
                readObject(parser, to, exact, row);
            } else if (token == JsonToken.VALUE_NULL) {
                hasKnownKeys = true;
            } else if (to.fields().length == 0) {
                throw new BadRecordException("'" + key + "' must be an object, since a column is read from inside it");
            }
        }
    }

    /** Whether this key gives the field its value. */
    private boolean claim(int field, boolean exact) {
        byte match = exact ? EXACT : OTHER_CASE;
        if (found[field] == match) {
            throw new BadRecordException("column " + readers[field].name() + ": the object gives its value twice");
        }
        boolean isBetter = found[field] < match;
        if (isBetter) {
            found[field] = match;
        }
        hasKnownKeys = true;
        return isBetter;
    }

    private static void readValue(JsonParser parser, JsonToken token, FieldReader reader, Row.Builder row)
            throws IOException {
        if (token == JsonToken.VALUE_NULL) {
            reader.readNull(row);
        } else if (token.isStructStart()) {
            throw new BadRecordException("column " + reader.name() + ": expected a single value, but found "
                    + (token == JsonToken.START_ARRAY ? "an array" : "an object"));
        } else if (token.isNumeric()) {
            reader.readNumber(parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength(), row);
        } else {
            reader.readText(parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength(), row);
        }
    }
}
