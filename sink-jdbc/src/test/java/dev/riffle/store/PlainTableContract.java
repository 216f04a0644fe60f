package dev.riffle.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Column;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What an exported table is in every database. */
interface PlainTableContract {
    String database();

    @Test
    default void aPlainTableKeepsEveryTypeAndNeedsNoQuotes() throws SQLException {
        Schema schema = new Schema(List.of(
                new Column("Id", Type.LONG),
                new Column("x", Type.DOUBLE),
                new Column("price", Type.decimal(12, 2)),
                new Column("paid", Type.BOOLEAN),
                new Column("due", Type.DATE),
                new Column("sold", Type.TIMESTAMP),
                new Column("order", Type.STRING)));
        // An hour that much of Europe skipped.
        LocalDateTime time = LocalDateTime.parse("2025-03-30T02:30:00.123456");
        List<List<Object>> rows = List.of(
                List.of(Long.MAX_VALUE, 1 / 3.0, new BigDecimal("3.00"), true, LocalDate.of(1500, 2, 28), time, "a"),
                Arrays.asList(new Object[schema.size()]));

        assertThat(new PlainTable("Kept", schema, rows).write(database(), false))
                .isEmpty();

        assertThat(select("SELECT COUNT(*) FROM Kept WHERE Id = 9223372036854775807 AND price / 2 = 1.5 AND paid"
                        + " AND due = '1500-02-28' AND sold = '2025-03-30 02:30:00.123456' AND x * 3 = 1"))
                .containsExactly("1");
        assertThat(select("SELECT COUNT(*) FROM Kept WHERE Id IS NULL AND x IS NULL AND price IS NULL AND paid IS NULL"
                        + " AND due IS NULL AND sold IS NULL"))
                .containsExactly("1");
    }

    @Test
    default void aPlainTableKeepsAnyText() throws SQLException {
        List<String> texts =
                List.of("", "a", "A", "a ", "it's \"so\"; --", "C:\\users\\u0000", "🙂\r\n", "=1+1", "007");
        assertThat(table("texts", Type.STRING, texts).write(database(), false)).isEmpty();
        assertThat(select("SELECT DISTINCT v FROM texts")).containsExactlyInAnyOrderElementsOf(texts);

        List<String> withNul =
                Stream.concat(texts.stream(), Stream.of("a\0b", "a\\u0000b")).toList();
        boolean escapes = database().startsWith("jdbc:postgresql:");
        assertThat(table("texts", Type.STRING, withNul).write(database(), true)).hasSize(escapes ? 1 : 0);
        assertThat(select("SELECT v FROM texts"))
                .map(text -> escapes ? StoredText.unescape(text) : text)
                .containsExactlyInAnyOrderElementsOf(withNul);
    }

    @Test
    default void aPlainTableKeepsEveryDigitOrWarns() throws SQLException {
        List<String> warnings = table("wide", Type.decimal(18, 2), List.of(new BigDecimal("1234567890123456.78")))
                .write(database(), false);
        assertThat(select("SELECT v FROM wide").equals(List.of("1234567890123456.78")))
                .isEqualTo(warnings.isEmpty());
    }

    @Test
    default void aTableIsReplacedOnlyWhenAskedAndOnlyByAWholeOne() throws SQLException {
        Fixtures.execute(database(), "CREATE TABLE mine (v INTEGER)");
        Fixtures.execute(database(), "INSERT INTO mine VALUES (7)");
        List<String> tables = tables();
        PlainTable whole =
                table("mine", Type.LONG, LongStream.range(0, 2500).boxed().toList());
        AtomicInteger passes = new AtomicInteger();
        PlainTable broken = new PlainTable("mine", whole.schema(), () -> {
            boolean fails = passes.incrementAndGet() > 1;
            return LongStream.range(0, 2500)
                    .mapToObj(row -> List.<Object>of(fails ? 1 / (row - 1500) : row))
                    .iterator();
        });

        assertThatThrownBy(() -> whole.write(database(), false))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("--replace");
        assertThatThrownBy(() -> broken.write(database(), true)).isInstanceOf(ArithmeticException.class);
        assertThat(select("SELECT v FROM mine")).containsExactly("7");

        whole.write(database(), true);
        assertThat(Fixtures.count(database(), "mine")).isEqualTo(2500);
        table("mine", Type.LONG, List.of()).write(database(), true);
        assertThat(Fixtures.count(database(), "mine")).isZero();
        assertThat(tables()).isEqualTo(tables);
    }

    private static PlainTable table(String name, Type type, List<?> values) {
        return new PlainTable(
                name,
                new Schema(List.of(new Column("v", type))),
                values.stream().map(List::<Object>of).toList());
    }

    private List<String> tables() throws SQLException {
        try (Connection connection = DriverManager.getConnection(database())) {
            return column(
                    connection
                            .getMetaData()
                            .getTables(connection.getCatalog(), connection.getSchema(), "%", new String[] {"TABLE"}),
                    3);
        }
    }

    private List<String> select(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(database())) {
            return column(connection.createStatement().executeQuery(sql), 1);
        }
    }

    private static List<String> column(ResultSet rows, int column) throws SQLException {
        List<String> values = new ArrayList<>();
        while (rows.next()) {
            values.add(rows.getString(column));
        }
        return values;
    }
}
