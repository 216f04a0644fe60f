package dev.riffle.store;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;

/** The statements on {@code riffle_position} and {@code riffle_rejection}, which hold the head's ledger. */
final class LedgerTables {
    private LedgerTables() {}

    static Ledger read(Sql sql, Head head) throws SQLException {
        List<Position> positions = sql.query(
                "SELECT source, next_position, fingerprint FROM riffle_position WHERE synopsis = ?",
                row -> new Position(
                        Sql.text(row, "source"), row.getLong("next_position"), Sql.text(row, "fingerprint")),
                head.name());
        List<Rejection> rejections = sql.query(
                "SELECT source, source_position, reason, excerpt FROM riffle_rejection WHERE synopsis = ?"
                        + " ORDER BY ordinal",
                row -> new Rejection(
                        Sql.text(row, "source"),
                        row.getLong("source_position"),
                        Sql.text(row, "reason"),
                        Sql.text(row, "excerpt")),
                head.name());
        return Ledger.of(positions, head.rowsRejected(), rejections);
    }

    /** Writes only what differs. */
    static void replace(Sql sql, String name, Ledger before, Ledger after) throws SQLException {
        sql.batch(
                "DELETE FROM riffle_position WHERE synopsis = ? AND source = ?",
                onlyIn(before, after),
                position -> List.of(name, position.source()));
        sql.batch(
                "INSERT INTO riffle_position (synopsis, source, next_position, fingerprint) VALUES (?, ?, ?, ?)",
                onlyIn(after, before),
                position -> List.of(name, position.source(), position.next(), position.fingerprint()));
        List<Rejection> rejections = after.rejections();
        if (!rejections.equals(before.rejections())) {
            sql.update("DELETE FROM riffle_rejection WHERE synopsis = ?", name);
            sql.batch(
                    "INSERT INTO riffle_rejection (synopsis, ordinal, source, source_position, reason, excerpt)"
                            + " VALUES (?, ?, ?, ?, ?, ?)",
                    IntStream.range(0, rejections.size()).boxed().toList(),
                    ordinal -> {
                        Rejection next = rejections.get(ordinal);
                        return List.of(name, ordinal, next.source(), next.position(), next.reason(), next.excerpt());
                    });
        }
    }

    private static List<Position> onlyIn(Ledger one, Ledger other) {
        return one.positions().values().stream()
                .filter(position -> !position.equals(other.positions().get(position.source())))
                .toList();
    }
}
