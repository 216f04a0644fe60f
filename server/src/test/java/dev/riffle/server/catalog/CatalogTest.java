package dev.riffle.server.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.riffle.server.Orders;
import dev.riffle.server.OrdersPort;
import dev.riffle.sql.SqlParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The catalog beside PostgreSQL's own, for the same table. */
@Tag("slow")
class CatalogTest {
    private static OrdersPort port;
    private static Connection riffle;
    private static Connection postgres;

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException, SQLException {
        port = new OrdersPort(directory);
        riffle = port.riffle().connect();
        postgres = port.postgres().connect();
    }

    @AfterAll
    static void stop() throws SQLException {
        riffle.close();
        postgres.close();
        port.close();
    }

    static List<String> statements() throws IOException {
        try (InputStream in = CatalogTest.class.getResourceAsStream("catalog.sql")) {
            return SqlParser.statements(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    private static List<List<String>> lines(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return OrdersPort.lines(statement.executeQuery(sql));
        }
    }

    @ParameterizedTest
    @MethodSource("statements")
    void answersAsPostgresDoes(String sql) throws SQLException {
        assertThat(lines(riffle, sql)).as(sql).isEqualTo(lines(postgres, sql));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * FROM tables",
                "SELECT * FROM public.pg_class",
                "SELECT * FROM pg_catalog.orders",
                "SELECT * FROM information_schema.pg_class",
                "SELECT 'none'::regclass",
                "SELECT 'nothing_'::regtype",
                "SELECT has_table_privilege('none', 'select')",
                "SELECT format_type(25)",
                "SELECT information_schema.lower('a')",
                "SELECT * FROM pg_get_keywords(1)",
                "SELECT * FROM duckdb_keywords()"
            })
    void refusesAsPostgresDoes(String sql) {
        assertThat(catchThrowableOfType(SQLException.class, () -> lines(riffle, sql))
                        .getSQLState())
                .isEqualTo(catchThrowableOfType(SQLException.class, () -> lines(postgres, sql))
                        .getSQLState());
    }

    @Test
    void refusesAComputedNameThatNoTableHas() {
        assertThatThrownBy(() -> lines(riffle, "SELECT (relname || '?')::regclass FROM pg_stat_user_tables"))
                .hasMessageContaining("relation \"orders?\" does not exist");
    }

    @Test
    void refusesToChangeASettingAmongOtherColumns() {
        assertThatThrownBy(() -> lines(riffle, "SELECT 1, set_config('TimeZone', 'Asia/Tokyo', false)"))
                .hasMessageContaining("use SET");
    }

    @Test
    void refusesJsonThatWouldDifferFromPostgres() {
        assertThatThrownBy(() -> lines(riffle, "SELECT json_build_object('at', now())"))
                .hasMessageContaining("not timestamp with time zone");
    }

    @Test
    void readsEveryTableThatItLists() throws SQLException {
        List<List<String>> tables = lines(riffle, "SELECT oid::regclass, relnatts FROM pg_class");
        assertThat(tables).hasSize(1 + Layout.ALL.size() + 1);
        for (List<String> table : tables.subList(1, tables.size())) {
            assertThat(lines(riffle, "SELECT * FROM " + table.get(0)).get(0)).hasSize(Integer.parseInt(table.get(1)));
        }
    }

    @Test
    void grantsNothingButReading() throws SQLException {
        assertThat(lines(riffle, """
                        SELECT has_table_privilege('orders', 'INSERT'), has_any_column_privilege('orders', 'update'),
                          has_table_privilege('orders', 'SELECT WITH GRANT OPTION'), has_schema_privilege('public', 'create'),
                          has_database_privilege(current_database(), 'TEMP'), is_insertable_into, relacl
                        FROM information_schema.tables JOIN pg_class ON relname = table_name WHERE relname = 'orders'""").get(1)).containsExactly("f", "f", "f", "f", "f", "NO", "{postgres=r/postgres}");
    }

    @Test
    void tellsTheRowsAndBytesOfASynopsis() throws SQLException {
        assertThat(lines(riffle, """
                        SELECT n_live_tup, pg_table_size(relid) > n_live_tup,
                          pg_database_size(current_database()) = pg_total_relation_size('orders')
                        FROM pg_stat_user_tables""").get(1)).containsExactly(Integer.toString(Orders.ROWS), "t", "t");
    }
}
