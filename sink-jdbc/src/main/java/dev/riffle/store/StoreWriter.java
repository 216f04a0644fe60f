package dev.riffle.store;

import dev.riffle.RiffleException;
import dev.riffle.block.Block;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stages blocks and publishes commits for one synopsis. One thread uses it. */
public final class StoreWriter implements AutoCloseable {
    /** How many snapshots before the head keep their blocks, for readers that are still on them. */
    static final int OLDER_SNAPSHOTS = 3;

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Database database;
    private final String name;
    private final String shapeText;
    private final long stager = new SecureRandom().nextLong();
    private long nextSerial;

    /** How far the store's clock was ahead of this one at the last pulse, beyond what the round trip explains. */
    private volatile Duration skew = Duration.ZERO;

    private StoreWriter(Database database, Shape shape) {
        this.database = database;
        this.name = Head.key(shape.name());
        this.shapeText = ShapeText.write(shape);
    }

    /** Creates or migrates the store. */
    public static StoreWriter open(String url, Shape shape) {
        return open(Database.at(url, true, PATIENCE), shape);
    }

    static StoreWriter open(Database database, Shape shape) {
        try {
            database.write(Migrations::apply);
            return new StoreWriter(database, shape);
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    /** Marks the blocks that this writer stages. */
    public long stager() {
        return stager;
    }

    /** The blocks that a complete commit may keep. None, if the synopsis has another shape and is to be replaced. */
    public Set<BlockKey> keepable() {
        return database.read(sql -> {
            Optional<Head> head = HeadTable.read(sql, name);
            return head.isPresent() && hasThisShape(head.get())
                    ? new BlockTables(sql, name).live().keySet()
                    : Set.of();
        });
    }

    /** The edit that will make a block live, once it has been {@linkplain #stage staged} under that edit. */
    public Edit.Add reserve(long partition, Block block) {
        return new Edit.Add(new BlockKey(partition, block.info().id()), stager, nextSerial++);
    }

    /** Writes blocks where no reader sees them. */
    public void stage(Map<Edit.Add, Block> blocks) {
        if (blocks.isEmpty()) {
            return;
        }
        database.write(sql -> {
            BlockTables tables = new BlockTables(sql, name);
            boolean repeated = tables.isStaged(blocks.keySet().iterator().next());
            if (!repeated) {
                tables.stage(blocks);
            }
            return repeated;
        });
    }

    /**
     * Makes a commit the next snapshot, in one transaction, and gives the head afterwards. A commit that is the head
     * already is skipped, and one that changes nothing makes no snapshot.
     *
     * @throws FencedException if the head is neither this commit nor one of its parents
     */
    public Head publish(Commit commit) {
        return publish(commit, null);
    }

    /** The same with a pulse, so that no reader sees the snapshot with the report of an earlier job. */
    public Head publish(Commit commit, @Nullable Pulse pulse) {
        return database.write(sql -> {
            Head head = HeadTable.lock(sql, name).orElse(null);
            if (head == null && !commit.complete()) {
                throw outOfStep("the synopsis is gone");
            }
            if (head != null && head.commit().equals(commit.id())) {
                return head;
            }
            if (head != null && !commit.parents().contains(head.commit())) {
                throw new FencedException(head, commit.writer());
            }
            Head next = apply(sql, head, commit);
            if (pulse != null) {
                record(sql, pulse);
            }
            return next;
        });
    }

    /** Records a pulse without a snapshot, unless another job has moved the head from this commit. */
    public void report(String commit, Pulse pulse) {
        database.write(sql -> {
            Optional<Head> head = HeadTable.lock(sql, name);
            if (head.isPresent() && head.get().commit().equals(commit)) {
                record(sql, pulse);
            }
            return head;
        });
    }

    /** The time by the store's clock, without asking it. Any thread may call this. */
    public Instant now() {
        return Instant.now().plus(skew);
    }

    /** Deletes what failed or fenced tasks staged and never published: the staged blocks of all other stagers. */
    public void discardStagedExcept(Set<Long> stagers) {
        database.write(sql -> {
            // Waits for a publish of those blocks that is under way.
            Optional<Head> head = HeadTable.lock(sql, name);
            new BlockTables(sql, name).discardStagedExcept(stagers);
            return head;
        });
    }

    @Override
    public void close() {
        database.close();
    }

    private Head apply(Sql sql, @Nullable Head head, Commit commit) throws SQLException {
        BlockTables tables = new BlockTables(sql, name);
        NetEdits edits = new NetEdits(commit.edits());
        long checksum = head == null ? 0 : head.checksum();
        if (commit.complete()) {
            Set<BlockKey> live = tables.live().keySet();
            if (!live.containsAll(edits.kept)) {
                throw outOfStep("a block to keep is not live");
            }
            edits.keepOnly(live);
            checksum = BlockKey.checksum(live);
        }
        tables.discard(edits.unused);
        Account before = head == null ? Account.EMPTY : AccountTables.read(sql, head);
        if (head != null && edits.changesNothing() && before.equals(commit.account()) && hasThisShape(head)) {
            return head;
        }

        Head next = new Head(
                name,
                head == null ? 1 : head.snapshot() + 1,
                commit.id(),
                commit.writer(),
                commit.checkpoint(),
                StoreClock.now(sql),
                commit.account().rowsRejected(),
                checksum + BlockKey.checksum(edits.added.keySet()) - BlockKey.checksum(edits.removed),
                shapeText);
        HeadTable.write(sql, next, head == null);
        if (!tables.remove(edits.removed, next.snapshot())) {
            throw outOfStep("a block to remove is not live");
        }
        if (!tables.add(edits.added.values(), next.snapshot())) {
            throw outOfStep("a block to add is not staged, or is live already");
        }
        AccountTables.replace(sql, name, before, commit.account());
        tables.cleanUpBefore(next.snapshot() - OLDER_SNAPSHOTS);
        return next;
    }

    private void record(Sql sql, Pulse pulse) throws SQLException {
        long asked = System.currentTimeMillis();
        Standing before = PulseTable.standing(sql, name, Migrations.NEWEST)
                .orElseThrow(() -> outOfStep("a newer Riffle has migrated it"));
        long told = before.now().toEpochMilli();
        skew = Duration.ofMillis(told < asked ? told - asked : Math.max(0, told - System.currentTimeMillis()));
        PulseTable.write(sql, before, pulse);
    }

    private boolean hasThisShape(Head head) {
        return head.shapeText().equals(shapeText);
    }

    private RiffleException outOfStep(String detail) {
        return new RiffleException("The store " + database + " does not hold what the job wrote for '" + name + "': "
                + detail + ". Nothing was published; on its restart the job writes what is missing.");
    }
}
