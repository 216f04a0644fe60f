package dev.riffle.jobs.decode;

import dev.riffle.row.Row;

/** The syntax of one format. */
interface RecordParser {
    /** Sets the columns that are not derived from UTF-8 bytes, or throws {@link BadRecordException}. */
    void parse(byte[] bytes, int offset, int length, Row.Builder row);
}
