package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import dev.riffle.cli.terminal.StopSignal;
import dev.riffle.server.http.ConsoleServer;
import dev.riffle.server.http.ServeOptions;
import dev.riffle.server.tls.Certificates;
import dev.riffle.server.wire.PgOptions;
import dev.riffle.server.wire.PgServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = "Serve the console, the HTTP API and the PostgreSQL port.",
        footer = {"", "It prints its addresses once it is ready, and runs until Ctrl-C."})
final class ServeCommand extends Subcommand {
    @Option(names = "--port", paramLabel = "PORT", description = "0 for any free one. Default: ${DEFAULT-VALUE}")
    int port = ServeOptions.DEFAULT_PORT;

    @Option(
            names = "--pg-port",
            paramLabel = "PORT",
            description = "Also speak PostgreSQL's protocol, on this port. 0 for any free one.")
    @Nullable
    Integer pgPort;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description =
                    "Where to listen. Any address but loopback needs a token, and with --pg-port a password. Default: ${DEFAULT-VALUE}")
    String host = "127.0.0.1";

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the token that requests must send. Default: the variable RIFFLE_TOKEN, or none.")
    @Nullable
    Path tokenFile;

    @Option(
            names = "--pg-password-file",
            paramLabel = "FILE",
            description =
                    "Holds the password of the PostgreSQL port. Default: the variable RIFFLE_PG_PASSWORD, or none.")
    @Nullable
    Path passwordFile;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description =
                    "Speak HTTPS and offer TLS on the PostgreSQL port, with this certificate chain in PEM. It needs --tls-key.")
    @Nullable
    Path tlsCertificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            description = "The certificate's RSA or EC key, as unencrypted PKCS#8 in PEM.")
    @Nullable
    Path tlsKey;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "Stop a query after this time. Default: ${DEFAULT-VALUE}")
    int timeout = ServeOptions.DEFAULT_QUERY_SECONDS;

    @Option(
            names = "--query-log",
            paramLabel = "FILE",
            description = "Append the queries that reach a synopsis to this file, for 'riffle advise'.")
    @Nullable
    Path queryLog;

    @Mixin
    StoreOption store = new StoreOption();

    @Override
    public Integer call() throws InterruptedException {
        if (pgPort == null && passwordFile != null) {
            throw new InvalidInputException("--pg-password-file needs --pg-port. Give both.");
        }
        Duration time = Duration.ofSeconds(timeout);
        SSLContext tls = tls();
        PgOptions pg = pgPort == null
                ? null
                : new PgOptions(address(), pgPort, secret(passwordFile, "RIFFLE_PG_PASSWORD", "password"), tls, time);
        serve(
                main,
                store.url,
                new ServeOptions(address(), port, secret(tokenFile, "RIFFLE_TOKEN", "token"), time, tls),
                pg,
                queryLog == null ? sql -> {} : new QueryLog(queryLog, terminal()::warning));
        return Main.DONE;
    }

    /** Until Ctrl-C. */
    static void serve(Main main, String store, ServeOptions options, @Nullable PgOptions pg, Consumer<String> asked)
            throws InterruptedException {
        try (StopSignal stop = StopSignal.install();
                ConsoleServer server = ConsoleServer.start(store, options, main::report);
                PgServer postgres =
                        pg == null ? null : PgServer.start(server.statements().loaded(), pg, main::report)) {
            server.statements().tell(asked);
            main.terminal().out().println(server.url());
            if (postgres != null) {
                String url = "postgresql://" + URI.create(server.url()).getHost() + ":" + postgres.port() + "/riffle";
                main.terminal().out().println(url);
                main.terminal().notice("Ask from PostgreSQL tools, as in: psql " + url);
            }
            main.terminal().notice("The console is ready at " + server.url() + ". Stop it with Ctrl-C.");
            stop.await();
        }
    }

    private InetAddress address() {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new InvalidInputException("--host is '" + host + "'; expected an address of this machine.", e);
        }
    }

    private @Nullable SSLContext tls() {
        if (tlsCertificate == null && tlsKey == null) {
            return null;
        }
        if (tlsCertificate == null || tlsKey == null) {
            throw new InvalidInputException(
                    (tlsKey == null ? "--tls-cert needs --tls-key" : "--tls-key needs --tls-cert") + ". Give both.");
        }
        return Certificates.read(tlsCertificate, tlsKey);
    }

    private static @Nullable String secret(@Nullable Path file, String variable, String what) {
        try {
            return file == null
                    ? System.getenv(variable)
                    : Files.readString(file).strip();
        } catch (IOException e) {
            throw new InvalidInputException("Cannot read a " + what + " from " + file + ". Check the path.", e);
        }
    }
}
