package dev.riffle.synopsis;

import dev.riffle.block.Block;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.definition.Partitioning;
import dev.riffle.format.BlockLabel;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.Payloads;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;

/**
 * Decides which partitions expire, by the stream's own time. That time is the newest period which has begun and which
 * enough rows agree on, so that history can be replayed and a stray timestamp expires nothing.
 *
 * <pre>oldest kept | rows expired | partitions | for each: id less the one before, rows</pre>
 */
public final class Retention {
    /** The partition whose one block this is. It has no rows. */
    public static final long PARTITION = Long.MIN_VALUE;

    private static final int MIN_ROWS = 3;
    // Or one very large period would outvote all that follow it, and never expire.
    private static final int ALWAYS_ENOUGH = 1000;
    private static final double SHARE_OF_MEDIAN = 0.1;
    // A thin stream needs several periods to gather its rows.
    private static final int MIN_WINDOW = 3;

    private final NavigableMap<Long, Long> rows = new TreeMap<>();
    // It never falls, so a late row cannot bring back a part of an expired period.
    private long oldestKept = Long.MIN_VALUE;
    private long rowsExpired;

    /** The accounts in these blocks, of different rows, taken together. */
    public static Retention of(Collection<Block> blocks) {
        Retention all = new Retention();
        blocks.forEach(block -> all.merge(read(block)));
        return all;
    }

    private static Retention read(Block block) {
        ByteReader in = Payloads.open(block.info(), block.payload());
        Retention retention = new Retention();
        retention.oldestKept = in.signed();
        retention.rowsExpired = in.signed();
        long partition = 0;
        for (int left = in.length(); left > 0; left--) {
            partition += in.signed();
            retention.rows.put(partition, in.signed());
        }
        return retention;
    }

    public Block toBlock() {
        ByteWriter out = new ByteWriter();
        out.signed(oldestKept);
        out.signed(rowsExpired);
        out.count(rows.size());
        long previous = 0;
        for (Map.Entry<Long, Long> partition : rows.entrySet()) {
            out.signed(partition.getKey() - previous);
            out.signed(partition.getValue());
            previous = partition.getKey();
        }
        BlockWriter writer = new BlockWriter(0, Map.of());
        writer.put(BlockLabel.of(Shelf.TOTALS, Content.RETENTION, ""), out);
        return writer.changes().added().get(0);
    }

    /** The first partition that has not expired, if any has. */
    public OptionalLong oldestKept() {
        return rowsExpired == 0 ? OptionalLong.empty() : OptionalLong.of(oldestKept);
    }

    /** The rows of expired partitions, with those that came too late for theirs. */
    public long rowsExpired() {
        return rowsExpired;
    }

    /** Counts the rows that a partition has gained, or with a negative number lost. */
    public void count(long partition, long gained) {
        rows.merge(partition, gained, Long::sum);
    }

    /** Forgets every row, as after a truncate. What has expired stays so. */
    public void empty() {
        rows.clear();
        rowsExpired = 0;
    }

    /** Takes in the account of other rows. What either has expired stays so. */
    public void merge(Retention other) {
        other.rows.forEach(this::count);
        oldestKept = Math.max(oldestKept, other.oldestKept);
        rowsExpired += other.rowsExpired;
    }

    /** Moves the stream's time on, and returns the partitions to drop. */
    public List<Long> expire(Partitioning partitioning, Instant now) {
        long present = partitioning.partitionAt(LocalDateTime.ofInstant(now, ZoneOffset.UTC));
        if (partitioning.retain() != null) {
            newest(partitioning, rows.subMap(oldestKept, true, Math.max(oldestKept, present), true))
                    .ifPresent(newest -> oldestKept = Math.max(oldestKept, partitioning.oldestKept(newest)));
        }
        Map<Long, Long> expired = rows.headMap(oldestKept);
        List<Long> partitions = List.copyOf(expired.keySet());
        rowsExpired = Math.max(0, rowsExpired + total(expired));
        expired.clear();
        return partitions;
    }

    private static OptionalLong newest(Partitioning partitioning, NavigableMap<Long, Long> begun) {
        long[] sizes =
                begun.values().stream().mapToLong(Long::longValue).sorted().toArray();
        // The size of the partition of the median row, which any number of nearly empty partitions does not move.
        int median = sizes.length - 1;
        for (long half = total(begun) / 2; median > 0 && half > sizes[median]; median--) {
            half -= sizes[median];
        }
        double enough =
                Math.max(MIN_ROWS, median < 0 ? 0 : Math.min(ALWAYS_ENOUGH, SHARE_OF_MEDIAN * (double) sizes[median]));
        for (long partition : begun.descendingKeySet()) {
            long window = Math.max(MIN_WINDOW, partition - partitioning.oldestKept(partition));
            if ((double) total(begun.subMap(partition, true, Math.min(begun.lastKey(), partition + window - 1), true))
                    >= enough) {
                return OptionalLong.of(partition);
            }
        }
        return OptionalLong.empty();
    }

    private static long total(Map<Long, Long> partitions) {
        return partitions.values().stream().mapToLong(Long::longValue).sum();
    }
}
