package dev.riffle.client.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.answer.Estimate;
import dev.riffle.client.RiffleClient;
import dev.riffle.client.TestStore;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultTest extends DriverFixture {
    @Test
    void anAggregateIsAnOrdinaryNumberBetweenItsBounds() throws SQLException {
        ResultSet rows = first(
                "SELECT SUM(distance) AS miles, lower_bound(miles), upper_bound(miles) FROM flights WHERE MOD(distance, 7) = 3");
        try (RiffleClient client = RiffleClient.connect(store)) {
            Estimate expected = client.query(SAMPLED).estimate(0, 0);
            assertThat(expected.exact()).isFalse();
            assertThat(List.of(rows.getObject("MILES"), rows.getObject(2), rows.getObject(3)))
                    .containsExactly(expected.value(), expected.low(), expected.high());
            assertThat(rows.getObject(1, Estimate.class)).isEqualTo(expected);
        }
    }

    @Test
    void metadataNamesTheClassOfEveryValue() throws SQLException {
        ResultSet rows =
                first("SELECT departed, day, origin, distance, delay, fare, on_time FROM flights GROUP BY ALL LIMIT 1");
        ResultSetMetaData columns = rows.getMetaData();
        List<Integer> types = new ArrayList<>();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            assertThat(rows.getObject(column).getClass().getName()).isEqualTo(columns.getColumnClassName(column));
            types.add(columns.getColumnType(column));
        }
        assertThat(types)
                .containsExactly(
                        Types.TIMESTAMP,
                        Types.DATE,
                        Types.VARCHAR,
                        Types.BIGINT,
                        Types.DOUBLE,
                        Types.DECIMAL,
                        Types.BOOLEAN);
        assertThat(List.of(columns.getPrecision(6), columns.getScale(6))).containsExactly(8, 2);
    }

    @ParameterizedTest
    @CsvSource({
        "128, java.lang.Byte",
        "-32769, java.lang.Short",
        "2147483648, java.lang.Integer",
        "2.5, java.lang.Integer",
        "1e-300, java.lang.Long",
        "9223372036854775808, java.lang.Long",
        "1e39, java.lang.Float",
        "1e-60, java.lang.Float",
        "2, java.lang.Boolean",
        "MIN(origin), java.lang.Double",
        "MIN(day), java.lang.Long",
        "MIN(departed), java.sql.Date",
        "MIN(departed), java.time.LocalDate",
        "1, java.sql.Timestamp",
        "1, java.util.UUID"
    })
    void aGetterFailsRatherThanChangeAValue(String expression, Class<?> type) throws SQLException {
        ResultSet rows = value(expression);
        assertThatThrownBy(() -> rows.getObject(1, type)).isInstanceOf(SQLDataException.class);
    }

    @Test
    void aValueThatFitsIsConvertedAndARoundedOneWarns() throws SQLException {
        ResultSet rows = value("-128, 3.00, 0.1, '12', 4611686018427387904e0, 9007199254740993");
        assertThat(rows.getByte(1)).isEqualTo(Byte.MIN_VALUE);
        assertThat(rows.getInt(2)).isEqualTo(3);
        assertThat(rows.getFloat(3)).isEqualTo(0.1f);
        assertThat(rows.getShort(4)).isEqualTo((short) 12);
        assertThat(rows.getLong(5)).isEqualTo(1L << 62);
        assertThat((Throwable) rows.getWarnings()).isNull();

        assertThat(rows.getDouble(6)).isEqualTo(0x1p53);
        assertThat((Throwable) rows.getWarnings()).hasMessageContaining("'9007199254740993' was rounded to a double");
    }

    @Test
    void nullIsToldFromZero() throws SQLException {
        ResultSet rows = first("SELECT SUM(distance), COUNT(*) FROM flights WHERE distance < 0");
        assertThat(rows.getObject(1, Integer.class)).isNull();
        assertThat(rows.getLong(1)).isZero();
        assertThat(rows.wasNull()).isTrue();
        assertThat(rows.getLong(2)).isZero();
        assertThat(rows.wasNull()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTC", "America/New_York", "Pacific/Kiritimati"})
    void timesAreTheSameInEveryZone(String zone) throws SQLException {
        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        try {
            Instant instant = TestStore.FIRST_DEPARTURE.toInstant(ZoneOffset.UTC);
            ResultSet rows = first(
                    "SELECT MIN(departed), MIN(departed)::DATE, ?, ? FROM flights",
                    Timestamp.from(instant),
                    Date.valueOf("2021-03-14"));
            for (int column : new int[] {1, 3}) {
                assertThat(rows.getObject(column)).isEqualTo(TestStore.FIRST_DEPARTURE);
                assertThat(rows.getString(column)).isEqualTo("2021-03-14 02:30:00.000001");
                assertThat(rows.getTimestamp(column).toInstant()).isEqualTo(instant);
                assertThat(rows.getObject(column, Instant.class)).isEqualTo(instant);
                assertThat(rows.getObject(column + 1)).hasToString("2021-03-14");
                assertThat(rows.getDate(column + 1).toLocalDate()).hasToString("2021-03-14");
            }
            Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
            assertThat(rows.getTimestamp(1, tokyo).toInstant()).isEqualTo(instant.minus(Duration.ofHours(9)));
            PreparedStatement statement = connection.prepareStatement("SELECT ? AS t, COUNT(*) FROM flights");
            statement.setTimestamp(1, rows.getTimestamp(1, tokyo), tokyo);
            assertThat(column(statement.executeQuery(), "t")).containsExactly(rows.getString(1));
            statement.setDate(1, rows.getDate(2, tokyo), tokyo);
            assertThat(column(statement.executeQuery(), "t")).containsExactly("2021-03-14");
        } finally {
            TimeZone.setDefault(before);
        }
    }

    @Test
    void scrollsOnlyIfAsked() throws SQLException {
        String sql = "SELECT origin FROM flights GROUP BY origin";
        assertThatThrownBy(first(sql)::previous).hasMessageContaining("only goes forward");
        ResultSet rows = connection
                .createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)
                .executeQuery(sql);
        assertThatThrownBy(() -> rows.getString(1)).hasMessageContaining("not on a row");
        assertThat(rows.last() && rows.isLast()).isTrue();
        assertThat(rows.getRow()).isEqualTo(4);
        assertThat(rows.relative(-2)).isTrue();
        assertThat(rows.getString(1)).isEqualTo("ATL");
        assertThat(rows.absolute(-9)).isFalse();
        assertThat(column(rows, "origin")).containsExactly("?", "ATL", "O'Hare", "SFO");
        assertThat(rows.isAfterLast()).isTrue();
        assertThatThrownBy(() -> rows.findColumn("nope")).hasMessageContaining("[origin]");
    }
}
