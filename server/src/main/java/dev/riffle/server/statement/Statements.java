package dev.riffle.server.statement;

import dev.riffle.InvalidInputException;
import dev.riffle.answer.Answer;
import dev.riffle.block.Snapshot;
import dev.riffle.client.RiffleClient;
import dev.riffle.query.QueryEngine;
import dev.riffle.server.binding.QueryReader;
import dev.riffle.server.outer.OuterEngine;
import dev.riffle.server.relation.Run;
import dev.riffle.server.relation.Table;
import dev.riffle.server.session.Engine;
import dev.riffle.server.session.Parameter;
import dev.riffle.server.session.PgType;
import dev.riffle.server.session.Result;
import dev.riffle.server.session.Settings;
import dev.riffle.server.session.Signature;
import dev.riffle.server.session.SqlException;
import dev.riffle.server.session.SqlState;
import dev.riffle.server.syntax.Dialect;
import dev.riffle.server.syntax.Parsed;
import dev.riffle.sql.Lexer;
import dev.riffle.sql.Query;
import dev.riffle.sql.SqlParser;
import dev.riffle.sql.Target;
import dev.riffle.sql.Token;
import dev.riffle.store.Sighting;
import dev.riffle.store.SnapshotExpiredException;
import dev.riffle.store.StoreReader;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers SQL from one store, with all that may stand around Riffle's aggregates. One serves many threads. */
public final class Statements implements Engine, AutoCloseable {
    /** Enough for a client that stands beside this and only describes. */
    public static final long DESCRIBING_CACHE_BYTES = RiffleClient.DEFAULT_CACHE_BYTES / 8;

    private static final int KEPT_TREES = 256;
    private static final int MAX_KEPT_LENGTH = 8192;
    private static final Settings PLAIN = new Settings("riffle", "riffle", ZoneOffset.UTC, Target.DEFAULT, Map.of());

    private record Text(String sql, Dialect dialect) {}

    private final StoreReader store;
    private final QueryEngine inner = new QueryEngine(RiffleClient.DEFAULT_CACHE_BYTES);
    private final Map<Text, Parsed> trees = new ConcurrentHashMap<>();
    private @Nullable OuterEngine outer;
    private volatile Consumer<String> asked = sql -> {};

    private Statements(StoreReader store) {
        this.store = store;
    }

    /** Connects to a store's JDBC URL. */
    public static Statements open(String url) {
        return new Statements(StoreReader.open(url));
    }

    /** It takes a part of a second to load, which a statement that Riffle answers alone is spared. */
    private synchronized OuterEngine outer() {
        if (outer == null) {
            outer = new OuterEngine();
        }
        return outer;
    }

    /** The same with the outer engine loaded, so that a server fails at its start if that cannot run. */
    public Statements loaded() {
        outer();
        return this;
    }

    /** From now on, any thread tells of each inner query before it is answered, in the thin client's SQL. */
    public void tell(Consumer<String> listener) {
        asked = listener;
    }

    private Parsed parse(String sql, Dialect dialect) {
        Text text = new Text(sql, dialect);
        Parsed parsed = trees.get(text);
        if (parsed == null) {
            parsed = Parsed.of(sql, dialect, outer()::parse);
            if (trees.size() >= KEPT_TREES) {
                trees.clear();
            }
            if (sql.length() <= MAX_KEPT_LENGTH) {
                trees.put(text, parsed);
            }
        }
        return parsed;
    }

    @Override
    public Signature describe(String sql, List<PgType> parameters, Settings settings) {
        Parsed parsed = parse(sql, Dialect.POSTGRES);
        Signature first = signature(parsed, parameters, settings);
        // One use of a parameter may give a type to another, and the statement will run with those types.
        return first.parameters().equals(parameters) ? first : signature(parsed, first.parameters(), settings);
    }

    private Signature signature(Parsed parsed, List<PgType> parameters, Settings settings) {
        return with(
                parsed,
                Dialect.POSTGRES,
                settings,
                parameters.stream().map(type -> new Parameter(type, null)).toList(),
                true,
                (table, run) -> new Signature(
                        IntStream.rangeClosed(1, Math.max(parameters.size(), parsed.parameters()))
                                .mapToObj(run::parameterType)
                                .toList(),
                        Outcome.fields(parsed.explain() ? Outcome.explanation() : table.headings())));
    }

    @Override
    public Result run(String sql, List<Parameter> parameters, Settings settings) {
        return outcome(sql, Dialect.POSTGRES, parameters, settings).result();
    }

    /** An answer, with the synopsis whose snapshot it gives the number of. That is empty if it read none. */
    public record Sourced(Answer answer, String synopsis) {}

    /** Answers in Riffle's dialect. A statement that the thin client takes gets the thin client's answer. */
    public Answer query(String sql) {
        return sourced(sql).answer;
    }

    public Sourced sourced(String sql) {
        return SnapshotExpiredException.retried(() -> {
            Query query;
            Sighting sighting;
            Snapshot snapshot;
            try {
                sighting = store.requireSighting(SqlParser.table(sql));
                snapshot = sighting.snapshot();
                query = SqlParser.query(
                        sql, snapshot.shape().name(), snapshot.shape().schema(), Instant.now());
            } catch (InvalidInputException refusal) {
                return beyondClient(sql, refusal);
            }
            if (!query.explain()) {
                asked.accept(sql);
            }
            return new Sourced(
                    sighting.warned(inner.find(query, snapshot, null).answer()),
                    snapshot.shape().name());
        });
    }

    private Sourced beyondClient(String sql, InvalidInputException refusal) {
        try {
            Outcome outcome = outcome(sql, Dialect.RIFFLE, List.of(), PLAIN);
            return new Sourced(
                    outcome.answer(),
                    outcome.snapshot().map(snapshot -> snapshot.shape().name()).orElse(""));
        } catch (SqlException e) {
            List<Token> tokens = Lexer.tokens(sql);
            boolean isPlain =
                    tokens.stream().filter(token -> token.is("SELECT")).count() <= 1
                            && tokens.stream().anyMatch(token -> token.is("FROM"))
                            && tokens.stream().noneMatch(token -> token.is("OVER"));
            // Of a wrong name, type or syntax in a plain statement, the client's message says more.
            if (isPlain && e.state().code().startsWith("42")) {
                throw refusal;
            }
            throw e.offset() == SqlException.NOWHERE
                    ? e
                    : new InvalidInputException(e.getMessage() + place(sql, e.offset()), e);
        }
    }

    private static String place(String sql, int offset) {
        String before = sql.substring(0, offset);
        return " (line "
                + (before.chars().filter(character -> character == '\n').count() + 1) + ", column "
                + (offset - before.lastIndexOf('\n')) + ")";
    }

    private Outcome outcome(String sql, Dialect dialect, List<Parameter> parameters, Settings settings) {
        Parsed parsed = parse(sql, dialect);
        return with(parsed, dialect, settings, parameters, false, parsed.explain() ? Outcome::explaining : Outcome::of);
    }

    private <T> T with(
            Parsed parsed,
            Dialect dialect,
            Settings given,
            List<Parameter> parameters,
            boolean isDry,
            BiFunction<Table, Run, T> finish) {
        return SnapshotExpiredException.retried(() -> {
            try (Run run = new Run(
                    new Run.Engines(store, inner, outer(), asked),
                    dialect,
                    targeted(given, parsed.target()),
                    parameters,
                    isDry)) {
                return finish.apply(new QueryReader(run).statement(parsed.query()), run);
            } catch (InvalidInputException e) {
                throw e instanceof SqlException
                        ? e
                        : new SqlException(
                                SqlException.stateOf(e), String.valueOf(e.getMessage()), SqlException.NOWHERE, e);
            } catch (StackOverflowError e) {
                throw new SqlException(
                        SqlState.PROGRAM_LIMIT_EXCEEDED,
                        "The SQL is nested too deeply; simplify it",
                        SqlException.NOWHERE,
                        e);
            }
        });
    }

    private static Settings targeted(Settings settings, String target) {
        return target.isEmpty()
                ? settings
                : new Settings(
                        settings.user(),
                        settings.database(),
                        settings.zone(),
                        SqlParser.target(target, settings.defaults()),
                        settings.shown());
    }

    @Override
    public synchronized void close() {
        store.close();
        if (outer != null) {
            outer.close();
        }
    }
}
