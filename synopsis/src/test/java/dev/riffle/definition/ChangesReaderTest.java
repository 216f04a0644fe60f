package dev.riffle.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangesReaderTest {
    private static Definition read(String source, String more) {
        return DefinitionReader.parse(
                "{name: t, columns: {id: long}, source: {" + source + "}, " + (more == null ? "" : more) + "}",
                Path.of(""),
                List.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            format: json                          | key: id | NONE
            upserts: false, ledger: true          | key: id | NONE
            deduplicate: 7d                       | key: id | DEDUPLICATED
            format: csv, upserts: true            | key: id | LEDGER
            format: canal, table: [a, b]          | key: id | LEDGER
            format: debezium-avro, ledger: false  | key: id | TRUSTED
            format: maxwell, ledger: false        |         | KEYLESS
            """)
    void decidesHowRowsAreFollowed(String source, String more, Tracking tracking) {
        assertThat(read(source, more).tracking()).isEqualTo(tracking);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            upserts: true                         |         | needs 'key'
            deduplicate: 1h                       |         | needs 'key'
            format: maxwell                       |         | set source.ledger to false
            upserts: yes                          | key: id | true or false
            deduplicate: 1                        | key: id | a time such as
            format: canal, upserts: true          | key: id | is for plain rows
            format: canal, deduplicate: 1h        | key: id | counts a repeat once without it
            upserts: true, deduplicate: 1h        | key: id | counts a repeat once without it
            upserts: true, ledger: false          | key: id | only the ledger knows
            ledger: false                         | key: id | no ledger to turn off
            table: a                              | key: id | is for change events
            """)
    void refusesWhatDoesNotGoTogether(String source, String more, String message) {
        assertThatThrownBy(() -> read(source, more))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }
}
