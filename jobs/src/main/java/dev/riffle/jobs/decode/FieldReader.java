package dev.riffle.jobs.decode;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Source;
import dev.riffle.row.Row;
import dev.riffle.row.Type;
import java.util.Arrays;
import java.util.Locale;

/** Reads the text of one field as its column's type, for every format. */
final class FieldReader {
    private static final int MAX_QUOTED = 60;

    private final int column;
    private final String name;
    private final Type type;
    private final char[][] nullValues;
    private final StringCache strings;
    private final NumberReader writtenNumbers;
    private final NumberReader jsonNumbers;
    private final TimeReader times;

    private FieldReader(Definition definition, Source.Field field, StringCache strings, boolean pointMayGroup) {
        Source source = definition.source();
        this.column = field.column();
        this.name = definition.shape().schema().name(column);
        this.type = definition.shape().schema().type(column);
        this.nullValues =
                source.notation().nullValues().stream().map(String::toCharArray).toArray(char[][]::new);
        this.strings = strings;
        this.writtenNumbers = new NumberReader(type, source.notation().decimalMark(), pointMayGroup);
        this.jsonNumbers = new NumberReader(type, '.', false);
        this.times = new TimeReader(type, field.timeFormat(), source.zone());
    }

    /** One for each of {@link Source#fields}. */
    static FieldReader[] allOf(Definition definition, boolean pointMayGroup) {
        StringCache strings = new StringCache();
        return definition.source().fields().stream()
                .map(field -> new FieldReader(definition, field, strings, pointMayGroup))
                .toArray(FieldReader[]::new);
    }

    String name() {
        return name;
    }

    void readNull(Row.Builder row) {
        row.value(column, null);
    }

    void readText(char[] chars, int start, int length, Row.Builder row) {
        read(chars, start, length, writtenNumbers, row);
    }

    /** Reads a JSON number, whose notation is fixed. */
    void readNumber(char[] chars, int start, int length, Row.Builder row) {
        read(chars, start, length, jsonNumbers, row);
    }

    private void read(char[] chars, int start, int length, NumberReader numbers, Row.Builder row) {
        for (char[] nullValue : nullValues) {
            if (Arrays.equals(nullValue, 0, nullValue.length, chars, start, start + length)) {
                readNull(row);
                return;
            }
        }
        try {
            switch (type.kind()) {
                case STRING -> row.text(column, strings.of(chars, start, length));
                case LONG, DOUBLE, DECIMAL -> row.code(column, numbers.code(chars, start, length));
                case DATE, TIMESTAMP -> row.code(column, times.code(chars, start, length));
                case BOOLEAN -> row.code(column, truth(strings.of(chars, start, length)));
            }
        } catch (BadRecordException e) {
            String text = new String(chars, start, Math.min(length, MAX_QUOTED)) + (length > MAX_QUOTED ? "..." : "");
            throw new BadRecordException("column " + name + " (" + type + "): '" + text + "' " + e.reason());
        }
    }

    private static long truth(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1" -> 1;
            case "false", "f", "no", "n", "0" -> 0;
            default -> throw new BadRecordException("is not true or false");
        };
    }
}
