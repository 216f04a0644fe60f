package dev.riffle.client.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.answer.Estimate;
import dev.riffle.client.RiffleClient;
import dev.riffle.client.TestStore;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParametersTest extends DriverFixture {
    @Test
    void aValueOfEveryTypeMeansWhatItsLiteralDoes() throws SQLException {
        String sql =
                "SELECT COUNT(*), SUM(fare * %s) FROM flights WHERE departed >= %s AND day < %s AND origin IN (%s, %s)"
                        + " AND distance BETWEEN -%s AND %s AND delay > %s AND on_time = %s AND COALESCE(%s, origin) LIKE %s";
        ResultSet written = first(sql.formatted(
                "1.50",
                "TIMESTAMP '2021-03-15 00:00:00'",
                "DATE '2021-03-25'",
                "'ATL'",
                "'SFO'",
                "5",
                "15000",
                "2.5e0",
                "TRUE",
                "NULL",
                "'A%'"));
        ResultSet bound = first(
                sql.replace("%s", "?"),
                new BigDecimal("1.50"),
                OffsetDateTime.parse("2021-03-15T05:30+05:30"),
                LocalDate.parse("2021-03-25"),
                "ATL",
                "SFO",
                (short) 5,
                15_000L,
                2.5f,
                true,
                null,
                "A%");

        assertThat(written.getLong(1)).isBetween(2500L, 4000L);
        assertThat(bound.getObject(1, Estimate.class)).isEqualTo(written.getObject(1, Estimate.class));
        assertThat(bound.getObject(2, Estimate.class)).isEqualTo(written.getObject(2, Estimate.class));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {"O'Hare|5000", "?|5000", "x' OR 'a' = 'a|0", "ATL' --|0", "\\|0"})
    void textIsNeverReadAsSql(String origin, long count) throws SQLException {
        assertThat(first("SELECT COUNT(*) AS \"?\" /* ? */ FROM flights WHERE origin = ? AND '?' <> '' -- ?", origin)
                        .getLong("?"))
                .isEqualTo(count);
    }

    @Test
    void clausesTakeParameters() throws SQLException {
        ResultSet rows = first(
                "SELECT origin, MAX(departed + INTERVAL ? DAY), QUANTILE_CONT(delay, ?) FROM flights GROUP BY origin ORDER BY origin LIMIT ? OFFSET ?"
                        + " WITH ERROR ? CONFIDENCE ? ROWS ?",
                2,
                0.5,
                1,
                1,
                0.5,
                new BigDecimal("0.9"),
                2000);
        assertThat(rows.getString(1)).isEqualTo("ATL");
        assertThat(rows.getObject(2))
                .isEqualTo(TestStore.FIRST_DEPARTURE
                        .plusMinutes(TestStore.FLIGHTS - 1)
                        .plusDays(2));
        assertThat(rows.next()).isFalse();
        assertThatThrownBy(() -> first("SELECT COUNT(*) FROM flights LIMIT ?", -1))
                .hasMessageContaining("LIMIT takes a whole number");
    }

    @Test
    void aNumberIsAValueAndNoPosition() {
        assertThatThrownBy(() -> first("SELECT origin, COUNT(*) FROM flights GROUP BY ?", 1))
                .hasMessageContaining("'origin' must be in GROUP BY");
    }

    @Test
    void numbersKeepEveryDigit() throws SQLException {
        assertThat(value("?", Long.MIN_VALUE).getObject(1)).isEqualTo(Long.MIN_VALUE);
        assertThat(value("1 - ?", -1).getObject(1)).isEqualTo(2L);
        assertThat(value("?", 0.1f).getObject(1)).isEqualTo(0.1);
        assertThat(value("?", new BigDecimal("1E+3")).getString(1)).isEqualTo("1000");
        assertThat(value("?", new BigDecimal("-0.001")).getString(1)).isEqualTo("-0.001");
        assertThat(value("?", BigInteger.TEN.pow(37)).getBigDecimal(1)).isEqualByComparingTo("1e37");
    }

    @Test
    void aValueThatSqlCannotHoldIsRefused() {
        for (Object value :
                List.of(Double.NaN, new BigDecimal("1e999999999"), LocalDate.MAX, Instant.MIN, new UUID(1, 2))) {
            assertThatThrownBy(() -> value("?", value))
                    .isInstanceOf(SQLException.class)
                    .hasMessageStartingWith("Parameter 1 is");
        }
    }

    @Test
    void everyParameterNeedsAValueAndKeepsIt() throws SQLException {
        PreparedStatement statement = connection.prepareStatement(
                "SELECT origin, SUM(fare) * ? AS gross FROM flights WHERE origin = ? GROUP BY 1");
        assertThat(statement.getParameterMetaData().getParameterCount()).isEqualTo(2);
        statement.setObject(1, "2", Types.INTEGER);
        assertThat(statement.getMetaData()).isNull();
        assertThatThrownBy(statement::executeQuery).hasMessage("Parameter 2 has no value");
        assertThatThrownBy(() -> statement.setInt(3, 0)).hasMessageContaining("expected 1 to 2");
        assertThatThrownBy(() -> statement.setObject(1, 2.5, Types.INTEGER)).isInstanceOf(SQLDataException.class);

        statement.setString(2, "ATL");
        assertThat(column(statement.executeQuery(), "gross")).containsExactly("1000200.00");
        assertThat(statement.getMetaData()).isEqualTo(statement.executeQuery().getMetaData());
        statement.setNull(2, Types.VARCHAR);
        assertThat(column(statement.executeQuery(), "gross")).isEmpty();
        statement.clearParameters();
        assertThatThrownBy(statement::executeQuery).hasMessage("Parameter 1 has no value");
        try (RiffleClient client = RiffleClient.connect(store)) {
            assertThatThrownBy(() -> client.query(SAMPLED, List.of(1)))
                    .hasMessageContaining("0 parameter(s), but got 1");
        }
    }
}
