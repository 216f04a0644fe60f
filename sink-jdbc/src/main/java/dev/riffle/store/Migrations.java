package dev.riffle.store;

import dev.riffle.RiffleException;
import java.sql.SQLException;
import java.util.List;

/** The store's tables. A released migration never changes: a change to the schema is a new one at the end. */
final class Migrations {
    /**
     * A statement after a URL's prefix is for that database alone. PostgreSQL deletes from a table without a key only by
     * its replica identity if a publication has it, and Debezium's has all tables by default.
     */
    private static final List<String> SCRIPTS = List.of("""
            CREATE TABLE riffle_head (
              synopsis VARCHAR(255) NOT NULL PRIMARY KEY,
              snapshot BIGINT NOT NULL,
              commit_id VARCHAR(36) NOT NULL,
              writer_id VARCHAR(36) NOT NULL,
              checkpoint_id BIGINT NOT NULL,
              published_at_ms BIGINT NOT NULL,
              rows_rejected BIGINT NOT NULL,
              index_checksum BIGINT NOT NULL,
              shape {text} NOT NULL);
            CREATE TABLE riffle_index (
              stager BIGINT NOT NULL,
              serial BIGINT NOT NULL,
              synopsis VARCHAR(255) NOT NULL,
              partition_id BIGINT NOT NULL,
              block_id BIGINT NOT NULL,
              era INTEGER NOT NULL,
              added_in BIGINT,
              removed_in BIGINT,
              shelf VARCHAR(64) NOT NULL,
              content VARCHAR(64) NOT NULL,
              family {text} NOT NULL,
              rows_seen BIGINT NOT NULL,
              rows_stored INTEGER NOT NULL,
              cells INTEGER NOT NULL,
              lowest_rank DOUBLE PRECISION NOT NULL,
              bytes INTEGER NOT NULL,
              bounds {bytes} NOT NULL,
              PRIMARY KEY (stager, serial));
            CREATE INDEX riffle_index_block ON riffle_index (block_id, partition_id, synopsis);
            CREATE INDEX riffle_index_added ON riffle_index (added_in, synopsis);
            CREATE INDEX riffle_index_removed ON riffle_index (removed_in, synopsis);
            CREATE TABLE riffle_cluster (
              stager BIGINT NOT NULL,
              serial BIGINT NOT NULL,
              payload {bytes} NOT NULL,
              PRIMARY KEY (stager, serial));
            CREATE TABLE riffle_position (
              synopsis VARCHAR(255) NOT NULL,
              source {text} NOT NULL,
              next_position BIGINT NOT NULL,
              fingerprint {text} NOT NULL);
            CREATE INDEX riffle_position_synopsis ON riffle_position (synopsis);
            CREATE TABLE riffle_rejection (
              synopsis VARCHAR(255) NOT NULL,
              ordinal INTEGER NOT NULL,
              source {text} NOT NULL,
              source_position BIGINT NOT NULL,
              reason {text} NOT NULL,
              excerpt {text} NOT NULL,
              PRIMARY KEY (synopsis, ordinal));
            CREATE TABLE riffle_gap (
              synopsis VARCHAR(255) NOT NULL,
              ordinal INTEGER NOT NULL,
              source {text} NOT NULL,
              first_offset BIGINT NOT NULL,
              last_offset BIGINT NOT NULL,
              offsets BIGINT NOT NULL,
              PRIMARY KEY (synopsis, ordinal))
            """, """
            CREATE TABLE riffle_doubt (
                synopsis VARCHAR(255) NOT NULL,
                ordinal INTEGER NOT NULL,
                cause VARCHAR(64) NOT NULL,
                subject {text} NOT NULL,
                occurrences BIGINT NOT NULL,
                PRIMARY KEY (synopsis, ordinal));
            CREATE TABLE riffle_repeat (
                synopsis VARCHAR(255) NOT NULL PRIMARY KEY,
                rows_repeated BIGINT NOT NULL);
            CREATE TABLE riffle_attendance (
              synopsis VARCHAR(255) NOT NULL PRIMARY KEY,
              counts {bytes} NOT NULL);
            CREATE TABLE riffle_pulse (
              synopsis VARCHAR(255) NOT NULL PRIMARY KEY,
              reported_at_ms BIGINT NOT NULL,
              publish_every_ms BIGINT NOT NULL,
              finished INTEGER NOT NULL,
              lag_offsets BIGINT,
              behind_ms BIGINT,
              caught_up INTEGER NOT NULL,
              recent_records BIGINT NOT NULL,
              recent_rejected BIGINT NOT NULL,
              ledger_bytes BIGINT);
            jdbc:postgresql: ALTER TABLE riffle_position REPLICA IDENTITY FULL
            """);

    static final int NEWEST = SCRIPTS.size();

    private Migrations() {}

    /** Brings the schema up to date, and gives the version that it had. */
    static int apply(Sql sql) throws SQLException {
        return sql.dialect().withSchemaLock(sql, Migrations::applyLocked);
    }

    /** A version's row is written last, so a migration that was cut off where DDL has no rollback runs again. */
    private static int applyLocked(Sql sql) throws SQLException {
        int found = version(sql);
        if (found == 0) {
            sql.dialect()
                    .define(sql, "CREATE TABLE IF NOT EXISTS riffle_version (version INTEGER NOT NULL PRIMARY KEY)");
        }
        for (int version = found + 1; version <= NEWEST; version++) {
            for (String statement : SCRIPTS.get(version - 1).split(";", -1)) {
                String own = statement.replace(sql.dialect().urlPrefix(), "").strip();
                if (!own.startsWith("jdbc:")) {
                    sql.dialect().define(sql, own);
                }
            }
            sql.update("INSERT INTO riffle_version (version) VALUES (?)", version);
        }
        return found;
    }

    /** The schema's version, or 0 where there is no store yet. A version newer than this release is refused. */
    static int version(Sql sql) throws SQLException {
        if (sql.query(sql.dialect().findTable(), row -> true, "riffle_version").isEmpty()) {
            return 0;
        }
        int version = sql.query("SELECT MAX(version) FROM riffle_version", row -> row.getInt(1))
                .get(0);
        if (version > NEWEST) {
            throw new RiffleException("The store has schema version " + version + ", but this Riffle knows up to "
                    + NEWEST + ". Upgrade Riffle.");
        }
        return version;
    }
}
