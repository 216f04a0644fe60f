package dev.riffle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.answer.Sample;
import dev.riffle.cli.terminal.Terminal;
import dev.riffle.client.RiffleClient;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import dev.riffle.server.TestStore;
import dev.riffle.server.statement.Statements;
import dev.riffle.sql.SqlParser;
import dev.riffle.store.StoreReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code export}, {@code completion} and the options of {@code serve}, in this process. */
@Tag("slow")
class ReadingCommandsTest {
    private static final List<String> TEXTS = Arrays.asList("", null, "a\0b", "say \"hi\",\n🙂", "=1+1");
    private static String store;

    @TempDir
    Path directory;

    private final StringWriter err = new StringWriter();

    @BeforeAll
    static void fill(@TempDir Path directory) {
        store = TestStore.sales(directory).publish(9000).url();
        new TestStore(directory, "{name: odd, columns: {Weight: long, s: string}}", n ->
                        new Object[] {-n, TEXTS.get((int) n - 1)})
                .publish(TEXTS.size());
    }

    private String riffle(int status, String... arguments) {
        StringWriter out = new StringWriter();
        assertThat(Main.execute(new Terminal(new PrintWriter(out), new PrintWriter(err), false), arguments))
                .as(err::toString)
                .isEqualTo(status);
        return out.toString();
    }

    private String onStore(int status, String... arguments) {
        return riffle(
                status,
                Stream.concat(Stream.of(arguments), Stream.of("--store", store)).toArray(String[]::new));
    }

    @Test
    void adviceIsADefinitionThatKeepsVariablesAndTakesWhatTheLogWrote() throws IOException {
        Path log = directory.resolve("asked.sql");
        try (Statements engine = Statements.open(store)) {
            engine.tell(new QueryLog(log, err::append));
            for (int again = 0; again < 2; again++) {
                engine.query("SELECT region, SUM(amount) FROM sales WHERE units > 2 GROUP BY region -- a panel");
                engine.query("SELECT MAX(n) FROM (SELECT channel, COUNT(*) AS n FROM sales GROUP BY channel) c");
                engine.query("EXPLAIN SELECT COUNT(*) FROM sales");
            }
        }
        assertThat(SqlParser.statements(Files.readString(log))).hasSize(2);
        Files.writeString(log, "SELECT COUNT(*) FROM odd; SELECT nothing FROM sales;", StandardOpenOption.APPEND);
        Path definition = directory.resolve("sales.yaml");
        try (StoreReader reader = StoreReader.open(store)) {
            Files.writeString(
                    definition,
                    ShapeText.write(reader.require("sales").shape())
                            .replaceFirst("version: .*", "source: {null_values: ['\\${PATH}']}"));
        }

        String advice = onStore(0, "advise", definition.toString(), "--queries", log.toString(), "--error", "0.001");

        assertThat(advice)
                .contains("${PATH}")
                .containsPattern("# +\\S+ +\\S+ +SELECT region")
                .containsPattern("# .* mean");
        Shape advised = DefinitionReader.parse(advice, directory, List.of()).shape();
        assertThat(advised.smallGroups()).map(advised.schema()::name).contains("region");
        assertThat(err.toString())
                .contains("Left out SELECT COUNT(*) FROM odd: it asks nothing of 'Sales'", "Left out SELECT nothing");
        onStore(2, "advise", definition.toString(), "--queries", log.toString(), "--error", "5");
        onStore(
                2,
                "serve",
                "--port",
                "0",
                "--query-log",
                directory.resolve("no/such").toString());
    }

    @Test
    void csvAndATableHaveTheSamplesWeightsInFull() throws SQLException {
        List<Sample.Weighted> rows;
        try (RiffleClient client = RiffleClient.connect(store)) {
            rows = List.copyOf(client.sample("sales").rows());
        }
        List<String> lines = onStore(0, "export", "sales").lines().toList();
        assertThat(lines.get(0)).isEqualTo("sold,region,channel,units,amount,weight");
        assertThat(lines.stream().skip(1).map(line -> Double.valueOf(line.split(",", -1)[5])))
                .hasSizeBetween(900, 1000)
                .isEqualTo(rows.stream().map(Sample.Weighted::weight).toList());

        String other = "jdbc:sqlite:" + directory.resolve("other.db");
        assertThat(onStore(0, "export", "sales", "--table", "sample", "--into", other))
                .isEmpty();
        onStore(2, "export", "sales", "--table", "SAMPLE", "--into", other);
        try (Connection connection = DriverManager.getConnection(other);
                ResultSet sums = connection
                        .createStatement()
                        .executeQuery(
                                "SELECT COUNT(*), SUM(amount * weight), (SELECT * FROM pragma_journal_mode) FROM sample")) {
            assertThat(sums.getInt(1)).isEqualTo(rows.size());
            assertThat(sums.getDouble(2)).isCloseTo(9000 * 9001 / 2.0, Percentage.withPercentage(10));
            assertThat(sums.getString(3)).isEqualTo("delete");
        }
    }

    @Test
    void describeShowsHowTheJobStandsAndAQueryWarnsOnceItIsSilent() throws SQLException {
        TestStore sales = TestStore.sales(directory).publish(10).report(TestStore.LIVE, Duration.ZERO);
        assertThat(riffle(0, "describe", "sales", "--store", sales.url()))
                .contains(
                        "job            live, reported ", "lag            1,200 offset(s), 7s", "ledger bytes   65,536")
                .contains("reject rate    2.50% of 400 record(s)", "snapshot age   ", "store bytes    ");
        assertThat(riffle(0, "describe", "--store", sales.url())).containsPattern("live +[0-9ms ]+ +1,200");
        assertThat(riffle(0, "describe", "--format", "json", "--store", sales.url()))
                .contains(
                        "\"status\":{\"name\":\"sales\",\"snapshot\":1,\"job\":\"live\",\"stale_since\":null,",
                        "\"publish_interval_seconds\":5.000,")
                .contains("\"lag_offsets\":1200,\"lag_seconds\":7.000,\"recent_records\":400,\"reject_ratio\":0.025,");
        riffle(0, "query", "SELECT COUNT(*) FROM sales", "--store", sales.url());
        assertThat(err.toString()).doesNotContain("stale");

        sales.report(TestStore.LIVE, Duration.ofHours(26));
        riffle(0, "query", "SELECT COUNT(*) FROM sales", "--store", sales.url());
        assertThat(err.toString()).containsOnlyOnce("'sales' is stale since 20");
        assertThat(riffle(0, "describe", "sales", "--store", sales.url()))
                .contains("job            silent, reported 1d 2h ago", "stale since    20")
                .doesNotContain("offset(s)", "reject rate", "ledger bytes");
    }

    @Test
    void textSurvivesAndIsNoFormula() {
        assertThat(onStore(0, "export", "odd", "--weight-column", "w"))
                .startsWith("Weight,s,w\n")
                .contains("\n-1,\"\",1.0\n", "\n-2,,1.0\n", "\n-3,a\0b,1.0\n", "\n-4,\"say \"\"hi\"\",\n🙂\",1.0\n")
                .contains("\n-5,'=1+1,1.0\n");
        assertThat(onStore(0, "export", "odd", "--weight-column", "w", "--raw")).contains("\n-5,=1+1,1.0\n");
    }

    @Test
    void aFileIsReplacedOnlyWhenAsked() throws IOException {
        Path file = Files.writeString(directory.resolve("sample.csv"), "mine");

        onStore(2, "export", "sales", "--output", file.toString());
        assertThat(file).hasContent("mine");
        onStore(0, "export", "sales", "--output", file.toString(), "--replace");
        assertThat(Files.readString(file)).isEqualTo(onStore(0, "export", "sales"));
        assertThat(directory.toFile().list()).containsExactly("sample.csv");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            export sale | 'sales'
            export odd | --weight-column
            export sales --weight-column a,b | 'a,b'
            export sales --table Riffle_head --replace | the store's own
            export sales --table a;b | 'a;b'
            export sales --table t --raw | for CSV
            export sales --into jdbc:sqlite:unused.db | needs --table
            export sales --table t --into unknown | not supported
            export sales --output missing/sample.csv | directory
            export sales --output . --replace | not a plain file
            serve --port 70000 | 65535
            serve --timeout 0 | 1 second
            serve --token-file missing | Cannot read a token
            """)
    void refusesBadArguments(String arguments, String hint) {
        assertThat(onStore(2, arguments.split(" ", -1))).isEmpty();
        assertThat(err.toString()).contains(hint);
    }

    @ParameterizedTest
    @CsvSource({"ex, export", "export --ta, --table", "query --format J, JSON"})
    void bashCompletes(String typed, String completion) throws IOException, InterruptedException {
        Path script = Files.writeString(directory.resolve("completion"), riffle(0, "completion"));
        Process bash = new ProcessBuilder("bash", "-c", """
                source "$0"
                COMP_LINE="riffle $1"; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _complete_riffle; echo "${COMPREPLY[@]}"
                """, script.toString(), typed).start();

        assertThat(new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
                .isEqualTo(completion);
        assertThat(bash.waitFor()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "--tls-cert a.crt, --tls-cert needs --tls-key",
        "--tls-key a.key, --tls-key needs --tls-cert",
        "--tls-cert a.crt --tls-key a.key, a.crt: there is no such file"
    })
    void serveNeverFallsBackToPlainHttp(String options, String message) {
        assertThat(onStore(2, ("serve --port 0 " + options).split(" ", -1))).isEmpty();
        assertThat(err.toString()).contains(message);
    }

    @Test
    void theVersionIsThatOfTheBuild() throws IOException {
        StringWriter out = new StringWriter();

        assertThat(Main.execute(new Terminal(new PrintWriter(out), new PrintWriter(err), false), "--version"))
                .isZero();

        assertThat(out.toString()).matches("riffle \\d\\S+\\R");
        assertThat(Files.readString(Path.of("pom.xml")))
                .contains("<version>" + out.toString().strip().substring("riffle ".length()) + "</version>");
    }
}
