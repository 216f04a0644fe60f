package dev.riffle.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.util.FileUtils;

/** An embedded ClickHouse in a Node.js process of its own. Its makers' package comes from npm on first use. */
final class ClickHouse implements AutoCloseable {
    private static final String PACKAGE = "chdb@3.4.0";
    private static final String SCRIPT = "clickhouse.cjs";

    private final Process process;
    private final BufferedWriter in;
    private final BufferedReader out;

    /** The seconds are those inside its process. */
    record Reply(double seconds, List<List<String>> rows) {}

    ClickHouse(Bench bench) throws Exception {
        Path home = Files.createDirectories(bench.directory.resolve("clickhouse"));
        bench.once(PACKAGE, () -> {
            Process npm = new ProcessBuilder(
                            "npm",
                            "install",
                            "--silent",
                            "--no-audit",
                            "--no-fund",
                            "--prefix",
                            home.toString(),
                            PACKAGE)
                    .redirectErrorStream(true)
                    .start();
            String said = new String(npm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            Bench.check(npm.waitFor() == 0, "npm could not install " + PACKAGE + ": " + said);
        });
        try (InputStream script = requireNonNull(ClickHouse.class.getResourceAsStream(SCRIPT))) {
            Files.copy(script, home.resolve(SCRIPT), StandardCopyOption.REPLACE_EXISTING);
        }
        FileUtils.deleteDirectory(home.resolve("data").toFile());
        ProcessBuilder node = new ProcessBuilder(
                        "node",
                        home.resolve(SCRIPT).toString(),
                        home.resolve("data").toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        node.environment().put("TZ", "UTC");
        process = node.start();
        in = process.outputWriter(StandardCharsets.UTF_8);
        out = process.inputReader(StandardCharsets.UTF_8);
    }

    Reply run(String sql) throws IOException {
        in.write(sql.replace('\n', ' ') + "\n");
        in.flush();
        double seconds = Double.parseDouble(line(sql));
        List<List<String>> rows = new ArrayList<>();
        for (String line = line(sql); !line.equals("."); line = line(sql)) {
            rows.add(List.of(line.split("\t", -1)));
        }
        return new Reply(seconds, rows);
    }

    long number(String sql) throws IOException {
        return Long.parseLong(run(sql).rows().get(0).get(0));
    }

    private String line(String sql) throws IOException {
        String line = out.readLine();
        if (line == null) {
            throw new IOException("ClickHouse failed on: " + sql);
        }
        return line;
    }

    @Override
    public void close() throws IOException {
        in.close();
        process.onExit().join();
    }
}
