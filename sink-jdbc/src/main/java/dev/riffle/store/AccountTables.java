package dev.riffle.store;

import dev.riffle.block.Attendance;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Doubt;
import java.sql.SQLException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The statements on the tables of positions, rejections, gaps, doubts, repeats and attendance, which hold the head's account. */
final class AccountTables {
    private AccountTables() {}

    static Account read(Sql sql, Head head) throws SQLException {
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
        return Account.of(positions, head.rowsRejected(), rejections)
                .plus(findings(sql, head, Migrations.version(sql)));
    }

    /** The part of the account that every reader needs: gaps, doubts, repeats and attendance. Readers do not migrate a store. */
    static Account findings(Sql sql, Head head, int schemaVersion) throws SQLException {
        Account gaps = Account.EMPTY.plusStoredGaps(gaps(sql, head));
        if (schemaVersion == 1) {
            return gaps;
        }
        List<Doubt> doubts = sql.query(
                "SELECT cause, subject, occurrences FROM riffle_doubt WHERE synopsis = ?",
                row -> new Doubt(
                        Doubt.Cause.named(Sql.text(row, "cause")),
                        Sql.text(row, "subject"),
                        row.getLong("occurrences")),
                head.name());
        List<Long> repeated = sql.query(
                "SELECT rows_repeated FROM riffle_repeat WHERE synopsis = ?", row -> row.getLong(1), head.name());
        List<byte[]> attendance = sql.query(
                "SELECT counts FROM riffle_attendance WHERE synopsis = ?", row -> row.getBytes(1), head.name());
        return gaps.plusDoubts(doubts, repeated.isEmpty() ? 0 : repeated.get(0))
                .withAttendance(
                        attendance.isEmpty() ? List.of() : Attendance.readAll(new ByteReader(attendance.get(0))));
    }

    private static List<Gap> gaps(Sql sql, Head head) throws SQLException {
        return sql.query(
                "SELECT source, first_offset, last_offset, offsets FROM riffle_gap WHERE synopsis = ? ORDER BY ordinal",
                row -> new Gap(
                        Sql.text(row, "source"),
                        row.getLong("first_offset"),
                        row.getLong("last_offset"),
                        row.getLong("offsets")),
                head.name());
    }

    /** Writes only what differs. */
    static void replace(Sql sql, String name, Account before, Account after) throws SQLException {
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
            // Or one bad record would fail every publish.
            UnaryOperator<String> storable =
                    sql.dialect().holdsUnicode(sql.connection()) ? UnaryOperator.identity() : StoredText::ascii;
            sql.batch(
                    "INSERT INTO riffle_rejection (synopsis, ordinal, source, source_position, reason, excerpt)"
                            + " VALUES (?, ?, ?, ?, ?, ?)",
                    IntStream.range(0, rejections.size()).boxed().toList(),
                    ordinal -> {
                        Rejection next = rejections.get(ordinal);
                        return List.of(
                                name,
                                ordinal,
                                next.source(),
                                next.position(),
                                storable.apply(next.reason()),
                                storable.apply(next.excerpt()));
                    });
        }

        List<Gap> gaps = after.gaps();
        List<Doubt> doubts = after.doubts();
        // Together, since format 1 has one kind of doubt among the gaps.
        if (!gaps.equals(before.gaps()) || !doubts.equals(before.doubts())) {
            sql.update("DELETE FROM riffle_doubt WHERE synopsis = ?", name);
            sql.batch(
                    "INSERT INTO riffle_doubt (synopsis, ordinal, cause, subject, occurrences) VALUES (?, ?, ?, ?, ?)",
                    doubts,
                    doubt ->
                            List.of(name, doubts.indexOf(doubt), doubt.cause().name(), doubt.subject(), doubt.count()));
            sql.update("DELETE FROM riffle_gap WHERE synopsis = ?", name);
            sql.batch(
                    "INSERT INTO riffle_gap (synopsis, ordinal, source, first_offset, last_offset, offsets)"
                            + " VALUES (?, ?, ?, ?, ?, ?)",
                    gaps,
                    gap -> List.of(name, gaps.indexOf(gap), gap.source(), gap.first(), gap.last(), gap.offsets()));
        }
        if (after.rowsRepeated() != before.rowsRepeated()) {
            sql.update("DELETE FROM riffle_repeat WHERE synopsis = ?", name);
            sql.update("INSERT INTO riffle_repeat (synopsis, rows_repeated) VALUES (?, ?)", name, after.rowsRepeated());
        }
        if (!after.attendance().equals(before.attendance())) {
            ByteWriter counts = new ByteWriter();
            Attendance.writeAll(after.attendance(), counts);
            sql.update("DELETE FROM riffle_attendance WHERE synopsis = ?", name);
            sql.update("INSERT INTO riffle_attendance (synopsis, counts) VALUES (?, ?)", name, counts.toBytes());
        }
    }

    private static List<Position> onlyIn(Account one, Account other) {
        return one.positions().values().stream()
                .filter(position -> !position.equals(other.positions().get(position.source())))
                .toList();
    }
}
