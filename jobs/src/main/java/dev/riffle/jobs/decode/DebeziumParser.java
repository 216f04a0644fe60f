package dev.riffle.jobs.decode;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.riffle.definition.Definition;
import dev.riffle.definition.Shape;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.io.IOException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads Debezium's change events. The synopsis stands for those rows of the table that can be read, so the two images
 * of an update count apart: an old row with a bad value was never added, and a bad new row does not keep the old one.
 */
final class DebeziumParser {
    private static final String FIX = "; run ALTER TABLE ... REPLICA IDENTITY FULL in PostgreSQL (in MySQL, set"
            + " binlog_row_image=FULL), then take a new snapshot into a new topic";
    private static final String UNAVAILABLE = "__debezium_unavailable_value";
    private static final String UNAVAILABLE_BYTES = "X19kZWJleml1bV91bmF2YWlsYWJsZV92YWx1ZQ==";
    private static final Event NOTHING = new Event(null, null, null, false);

    private final Shape shape;
    private final Function<Row.Builder, Row> complete;
    private final JsonText json = new JsonText();
    private final ConnectEnvelope envelope = new ConnectEnvelope(json);
    private final KeyOnlyImages keyOnly;
    private final int[] textColumns;
    private final Image before;
    private final Image after;
    private String operation = "";

    /**
     * What one event does to the table.
     *
     * @param problem why it is rejected, in whole or in part
     * @param leavesStaleRows whether rows that the table no longer has may stay in the synopsis
     */
    record Event(
            @Nullable Row removed,
            @Nullable Row added,
            @Nullable String problem,
            boolean leavesStaleRows) {
        static Event notApplied(String problem) {
            return new Event(null, null, problem, true);
        }
    }

    /** {@code complete} adds the derived columns and the draw. */
    DebeziumParser(Definition definition, Function<Row.Builder, Row> complete) {
        this.shape = definition.shape();
        this.complete = complete;
        this.keyOnly = new KeyOnlyImages(definition);
        this.before = new Image(new JsonObjectReader(definition, "before."));
        this.after = new Image(new JsonObjectReader(definition, "after."));
        Schema schema = shape.schema();
        this.textColumns = IntStream.range(0, schema.size())
                .filter(column -> schema.type(column).isString())
                .toArray();
    }

    /** Throws {@link BadRecordException} if the bytes are no event. Only {@code ordered} events may remove a row. */
    Event parse(byte[] bytes, int offset, int length, boolean ordered) {
        json.requireUtf8(bytes, offset, length);
        try {
            envelope.open(bytes, offset, length, true);
            if (!readEvent(bytes)) {
                return NOTHING;
            }
            return switch (operation) {
                case "c", "r" -> addAfter(null);
                case "u", "d" ->
                    ordered
                            ? change(bytes)
                            : Event.notApplied(
                                    "the message has no key and the topic has several partitions, so the order of a row's changes"
                                            + " is lost; set Debezium's message.key.columns, or use one partition");
                case "t" ->
                    Event.notApplied("the table was truncated, which a synopsis cannot follow; start again"
                            + " with --fresh from a new snapshot in a new topic");
                // A logical decoding message changes no row.
                case "m" -> NOTHING;
                default ->
                    throw new BadRecordException("not a Debezium change event: 'op' must be c, r, u, d, t or m;"
                            + " for plain rows, set source.format to json");
            };
        } catch (IOException e) {
            throw JsonText.invalid(e, bytes[offset]);
        }
    }

    private boolean readEvent(byte[] bytes) throws IOException {
        operation = "";
        before.clear();
        after.clear();
        try (JsonParser parser = json.open(bytes, envelope.offset(), envelope.length())) {
            if (!JsonText.enter(parser)) {
                return false;
            }
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                JsonToken token = parser.nextToken();
                if (key.equals("op") && token == JsonToken.VALUE_STRING) {
                    operation = parser.getText();
                } else if (token == JsonToken.START_OBJECT && (key.equals("before") || key.equals("after"))) {
                    (key.equals("before") ? before : after).read(parser);
                } else {
                    parser.skipChildren();
                }
            }
            JsonText.requireEnd(parser);
            return true;
        }
    }

    private Event change(byte[] bytes) throws IOException {
        boolean deletes = operation.equals("d");
        String what = deletes ? "the delete" : "the update";
        Row.Builder values = before.values;
        if (values == null) {
            return Event.notApplied(what + " has no 'before' image" + FIX);
        }
        Row old = values.build(0);
        if ((before.problem != null || keyOnly.mayBe(old))
                && keyOnly.is(json.tree(bytes, envelope.offset(), envelope.length()), deletes)) {
            return Event.notApplied(
                    "the 'before' image of " + what + " is not the whole row, and has at most its key" + FIX);
        }
        if (!deletes && before.problem == null && after.values != null && before.reader.lacksFieldOf(after.reader)) {
            return Event.notApplied("the 'before' image of the update lacks a column that 'after' has" + FIX);
        }
        for (int column : textColumns) {
            if (isUnavailable(old, column)) {
                return Event.notApplied(lacks("before", column));
            }
        }
        Row removed = before.row();
        if (deletes) {
            return new Event(removed, null, before.problem, false);
        }
        if (after.values == null) {
            return Event.notApplied("the update has no 'after' image");
        }
        Event added = addAfter(removed);
        String problem = added.problem() == null && before.problem != null
                ? "only the new row is counted, since the old one cannot be read: " + before.problem
                : added.problem();
        return new Event(removed, added.added(), problem, false);
    }

    /** PostgreSQL leaves a large value out of an update that did not change it. */
    private Event addAfter(@Nullable Row old) {
        Row.Builder values = after.values;
        if (values == null) {
            throw new BadRecordException("the insert has no 'after' image");
        }
        Row fresh = values.build(0);
        for (int column : textColumns) {
            if (isUnavailable(fresh, column)) {
                if (old == null) {
                    return new Event(null, null, lacks("after", column), false);
                }
                values.value(column, old.value(column));
            }
        }
        Row added = after.row();
        return new Event(null, added, after.problem, false);
    }

    private static boolean isUnavailable(Row row, int column) {
        return !row.isNull(column)
                && (row.text(column).equals(UNAVAILABLE) || row.text(column).equals(UNAVAILABLE_BYTES));
    }

    private String lacks(String image, int column) {
        return "column " + shape.schema().name(column) + ": '" + image + "' has Debezium's placeholder for an unchanged"
                + " large value, and the event does not have the value itself" + FIX;
    }

    /** The row before or after the change. */
    private final class Image {
        private final JsonObjectReader reader;
        private Row.@Nullable Builder values;
        private @Nullable String problem;

        Image(JsonObjectReader reader) {
            this.reader = reader;
        }

        void clear() {
            values = null;
            problem = null;
        }

        void read(JsonParser parser) throws IOException {
            JsonStreamContext event = parser.getParsingContext().getParent();
            values = new Row.Builder(shape.schema());
            try {
                reader.read(parser, envelope.types(), values);
            } catch (BadRecordException e) {
                problem = e.reason();
                while (!parser.getParsingContext().equals(event)) {
                    parser.nextToken();
                }
            }
        }

        /** Null if it has a problem. */
        @Nullable
        Row row() {
            if (values == null || problem != null) {
                return null;
            }
            try {
                Row row = complete.apply(values);
                for (int column : shape.key()) {
                    if (row.isNull(column)) {
                        throw new BadRecordException(
                                "the key column " + shape.schema().name(column) + " has no value");
                    }
                }
                return row;
            } catch (BadRecordException e) {
                problem = e.reason();
                return null;
            }
        }
    }
}
