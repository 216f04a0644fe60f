package dev.riffle.store;

import dev.riffle.block.Attendance;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.Doubt;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Shape;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A snapshot's whole index, read in one transaction with its head. Payloads are fetched on demand. */
public final class StoredSnapshot implements Snapshot {
    private final Database database;
    private final Head head;
    private final Shape shape;
    private final Map<BlockKey, BlockInfo> blocks;
    private final Map<Long, List<BlockInfo>> partitions;
    private final List<Doubt> doubts;
    private final long rowsRepeated;
    private final List<Attendance> attendance;

    StoredSnapshot(Database database, Head head, Shape shape, Map<BlockKey, BlockInfo> blocks, Account findings) {
        this.database = database;
        this.head = head;
        this.shape = shape;
        this.blocks = blocks;
        this.doubts = findings.allDoubts();
        this.rowsRepeated = findings.rowsRepeated();
        this.attendance = findings.attendance();
        // In a fixed order, so that an answer does not depend on the way by which a reader came to the snapshot.
        this.partitions = Collections.unmodifiableMap(blocks.entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> entry.getKey().id()))
                .collect(Collectors.groupingBy(
                        entry -> entry.getKey().partition(),
                        TreeMap::new,
                        Collectors.mapping(Map.Entry::getValue, Collectors.toUnmodifiableList()))));
    }

    public Head head() {
        return head;
    }

    public long rowsRepeated() {
        return rowsRepeated;
    }

    @Override
    public List<Doubt> doubts() {
        return doubts;
    }

    @Override
    public List<Attendance> attendance() {
        return attendance;
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public long number() {
        return head.snapshot();
    }

    @Override
    public Map<Long, List<BlockInfo>> partitions() {
        return partitions;
    }

    /** Throws {@link SnapshotExpiredException} if one of the blocks has been cleaned up. */
    @Override
    public List<byte[]> fetch(long partition, List<BlockInfo> wanted) {
        if (wanted.isEmpty()) {
            return List.of();
        }
        List<Long> ids = wanted.stream().map(BlockInfo::id).toList();
        // Blocks never change, so they need no transaction.
        return database.glance(sql -> {
            Map<Long, byte[]> payloads = new BlockTables(sql, head.name()).payloads(partition, ids);
            if (payloads.keySet().containsAll(ids)) {
                return ids.stream().map(payloads::get).toList();
            }
            if (HeadTable.read(sql, head.name()).equals(Optional.of(head))) {
                throw ByteReader.damaged("a block of '" + head.name() + "' is missing from riffle_cluster");
            }
            throw new SnapshotExpiredException(head);
        });
    }

    Map<BlockKey, BlockInfo> blocks() {
        return blocks;
    }
}
