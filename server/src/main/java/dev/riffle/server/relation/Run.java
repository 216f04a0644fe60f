package dev.riffle.server.relation;

import dev.riffle.InvalidInputException;
import dev.riffle.QueryInterruptedException;
import dev.riffle.answer.Answer;
import dev.riffle.answer.Sample;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Shape;
import dev.riffle.query.AssessedAnswer;
import dev.riffle.query.Presence;
import dev.riffle.query.QueryEngine;
import dev.riffle.server.formula.Context;
import dev.riffle.server.formula.Formula;
import dev.riffle.server.formula.Formula.Kind;
import dev.riffle.server.formula.Literals;
import dev.riffle.server.outer.OuterEngine;
import dev.riffle.server.outer.SqlType;
import dev.riffle.server.session.Parameter;
import dev.riffle.server.session.PgType;
import dev.riffle.server.session.Settings;
import dev.riffle.server.session.SqlException;
import dev.riffle.server.session.SqlState;
import dev.riffle.server.syntax.Dialect;
import dev.riffle.sql.Query;
import dev.riffle.sql.Request;
import dev.riffle.sql.SqlParser;
import dev.riffle.store.Sighting;
import dev.riffle.store.StoreReader;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One statement while it is being answered: the snapshot of each synopsis that it reads, its time, what it has handed to
 * the outer engine, and what it must say. A dry run reads no rows, and only finds types.
 */
public final class Run implements Context, AutoCloseable {
    private static final int MAX_TABLES = 10_000;

    /** What all statements share. */
    public record Engines(StoreReader store, QueryEngine inner, OuterEngine outer, Consumer<String> asked) {}

    private final Engines engines;
    private final Dialect dialect;
    private final Settings settings;
    private final List<Parameter> parameters;
    private final boolean isDry;
    private final Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
    private final Map<String, Optional<Snapshot>> snapshots = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, AssessedAnswer> answers = new LinkedHashMap<>();
    private final Map<String, Sample> samples = new HashMap<>();
    private final Map<Integer, PgType> inferred = new HashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<OuterEngine.Offer> offers = new ArrayList<>();
    private @Nullable List<Shape> shapes;
    private int tables;

    public Run(Engines engines, Dialect dialect, Settings settings, List<Parameter> parameters, boolean isDry) {
        this.engines = engines;
        this.dialect = dialect;
        this.settings = settings;
        this.parameters = parameters;
        this.isDry = isDry;
    }

    @Override
    public Dialect dialect() {
        return dialect;
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public LocalDateTime now() {
        return LocalDateTime.ofInstant(now, ZoneOffset.UTC);
    }

    public boolean isDry() {
        return isDry;
    }

    public StoreReader store() {
        return engines.store;
    }

    /** A number for a table, by which the outer engine knows it. */
    public int number() {
        QueryInterruptedException.check();
        if (++tables > MAX_TABLES) {
            throw new SqlException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "The statement has over " + MAX_TABLES + " tables once its WITH queries are written out");
        }
        return tables;
    }

    /** The same snapshot for every mention of a name. */
    public Optional<Scan> scan(String name) {
        return snapshots
                .computeIfAbsent(name, absent -> engines.store.sight(name).map(this::take))
                .map(snapshot -> new Scan(number(), snapshot));
    }

    private Snapshot take(Sighting sighting) {
        sighting.standing().warning().ifPresent(this::warn);
        return sighting.snapshot();
    }

    /** The same synopses for every table of the catalog. */
    public List<Shape> shapes() {
        if (shapes == null) {
            shapes = engines.store.shapes();
        }
        return shapes;
    }

    /** {@code $n}, counted from 1. */
    public Formula parameter(int number) {
        Parameter given = number >= 1 && number <= parameters.size() ? parameters.get(number - 1) : null;
        if (isDry && number >= 1) {
            PgType type = given == null ? PgType.UNKNOWN : given.type();
            return Formula.leaf(Kind.PARAMETER, SqlType.of(type), "NULL", "NULL", number, Set.of(), true);
        } else if (given == null) {
            throw new SqlException(SqlState.UNDEFINED_PARAMETER, "there is no parameter $" + number);
        }
        return Literals.of(SqlType.of(given.type()), given.value());
    }

    @Override
    public void infer(int parameter, PgType type) {
        inferred.putIfAbsent(parameter, type);
    }

    public PgType parameterType(int number) {
        PgType given = parameter(number).type().pg();
        return given == PgType.UNKNOWN ? inferred.getOrDefault(number, PgType.TEXT) : given;
    }

    @Override
    public Formula evaluate(Formula constant) {
        if (constant.kind() == Kind.LITERAL) {
            return constant;
        } else if (isDry && (constant.has(Kind.PARAMETER) || constant.has(Kind.SUBQUERY))) {
            return Literals.of(constant.type(), null);
        } else if (!constant.isConstant()) {
            throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, "Only a constant is supported here");
        }
        return Literals.of(constant.type(), engines.outer.value(constant.outerSql(), constant.type()))
                .exactOnlyIf(constant.exact());
    }

    @Override
    public @Nullable Object option(Formula argument, String what) {
        if (isDry && !argument.isConstant()) {
            // A column of a one-row table becomes a constant only once that row is known.
            return null;
        } else if (!argument.isConstant() || !argument.exact()) {
            throw new SqlException(SqlState.FEATURE_NOT_SUPPORTED, what + " must be a constant, and not an estimate");
        }
        return Literals.value(evaluate(argument));
    }

    public List<List<@Nullable Object>> query(String sql, List<SqlType> types) {
        return engines.outer.query(sql, types);
    }

    /** The SQL by which the outer engine reads these rows, as {@code v0}, {@code v1} and so on. */
    public String offer(List<SqlType> types, Iterable<List<@Nullable Object>> rows) {
        OuterEngine.Offer offer = engines.outer.offer(types, rows);
        offers.add(offer);
        return offer.sql();
    }

    AssessedAnswer answer(String sql, Snapshot snapshot) {
        return answers.computeIfAbsent(sql, absent -> {
            AssessedAnswer assessed = find(sql, snapshot);
            warnings.addAll(assessed.answer().warnings());
            return assessed;
        });
    }

    private AssessedAnswer find(String sql, Snapshot snapshot) {
        Query query;
        try {
            query = SqlParser.query(
                    new Request(sql, List.of(), settings.defaults()),
                    snapshot.shape().name(),
                    snapshot.shape().schema(),
                    now);
        } catch (InvalidInputException e) {
            throw new InnerSelect.UncheckedException(e);
        }
        if (!query.explain()) {
            engines.asked.accept(sql);
        }
        return engines.inner.find(query, snapshot, null);
    }

    /** The SQL of each inner query that was answered, with what EXPLAIN says of it. */
    public Map<String, Answer> explainInner() {
        Map<String, Answer> explained = new LinkedHashMap<>();
        answers.keySet()
                .forEach(sql -> explained.put(
                        sql,
                        find(
                                        "EXPLAIN " + sql,
                                        scan(SqlParser.table(sql)).orElseThrow().snapshot())
                                .answer()));
        return explained;
    }

    /** The rows that a synopsis holds, which are certain only if they are all its rows and nothing is in doubt. */
    FromClause.Tables rows(Scan scan) {
        if (isDry) {
            return new FromClause.Tables("t" + scan.number(), Presence.CERTAIN, Set.of(scan.number()), Set.of());
        }
        Sample sample = samples.computeIfAbsent(scan.name(), name -> engines.inner.sample(scan.snapshot()));
        warnings.addAll(sample.warnings());
        String sql = offer(
                sample.schema().columns().stream()
                        .map(column -> SqlType.of(column.type()))
                        .toList(),
                () -> sample.rows().stream().map(Sample.Weighted::values).iterator());
        Presence presence =
                !scan.isWhole() ? Presence.SAMPLE : sample.warnings().isEmpty() ? Presence.CERTAIN : Presence.DOUBTFUL;
        return new FromClause.Tables(sql + " AS t" + scan.number(), presence, Set.of(scan.number()), Set.of());
    }

    void warnOfWhole(Scan scan) {
        warn("This statement reads the rows of " + scan.name()
                + " one by one. It will be refused once they no longer fit the budget");
    }

    @Override
    public void warn(String warning) {
        warnings.add(warning);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The snapshot of the first synopsis by name, if the statement reads any. */
    public Optional<Snapshot> snapshot() {
        return snapshots.values().stream().flatMap(Optional::stream).findFirst();
    }

    public long rowsRead() {
        return answers.values().stream()
                        .mapToLong(assessed -> assessed.answer().rowsRead())
                        .sum()
                + samples.values().stream()
                        .mapToLong(sample -> sample.rows().size())
                        .sum();
    }

    @Override
    public void close() {
        offers.forEach(OuterEngine.Offer::close);
    }
}
