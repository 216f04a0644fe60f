package dev.riffle.jobs.file;

import java.io.IOException;
import java.io.InputStream;

/**
 * Lines, joined where a quoted field spans them. A record whose quotes do not close properly ends with its first line,
 * so that a stray quote costs one record and not the rest of the file.
 */
final class CsvRecords extends LineRecords {
    private static final int UNCLOSED = -1;

    private final char delimiter;
    private final String emptyRowCharacters;
    private int innerLines;
    private long emptyRows;

    CsvRecords(InputStream in, char delimiter) {
        super(in);
        this.delimiter = delimiter;
        this.emptyRowCharacters = " " + delimiter;
    }

    @Override
    int recordEnd() throws IOException {
        innerLines = 0;
        for (int at = 0; at != UNCLOSED && at <= MAX_BYTES; ) {
            int next = peek(at);
            if (endsLine(next)) {
                return at;
            }
            at = next == '"' && startsField(at) ? afterQuoted(at + 1) : at + 1;
        }
        innerLines = 0;
        return lineEnd();
    }

    private boolean startsField(int quote) throws IOException {
        int before = quote - 1;
        while (before >= 0 && isPadding(peek(before))) {
            before--;
        }
        return before < 0 || peek(before) == delimiter;
    }

    private int afterQuoted(int from) throws IOException {
        int at = from;
        for (int next = peek(at); next != '"' || peek(at + 1) == '"'; next = peek(at)) {
            if (next == END || at > MAX_BYTES) {
                return UNCLOSED;
            }
            if (next == '\n' || (next == '\r' && peek(at + 1) != '\n')) {
                innerLines++;
            }
            at += next == '"' ? 2 : 1;
        }
        do {
            at++;
        } while (at <= MAX_BYTES && isPadding(peek(at)));
        return peek(at) == delimiter || endsLine(peek(at)) ? at : UNCLOSED;
    }

    private boolean isPadding(int next) {
        return (next == ' ' || next == '\t') && next != delimiter;
    }

    @Override
    int innerLines() {
        return innerLines;
    }

    @Override
    boolean isBlank() {
        if (consistsOf(emptyRowCharacters) && text().indexOf(delimiter) >= 0) {
            emptyRows++;
            return true;
        }
        return super.isBlank();
    }

    @Override
    long emptyRows() {
        return emptyRows;
    }
}
