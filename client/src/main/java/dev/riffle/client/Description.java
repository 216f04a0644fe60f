package dev.riffle.client;

import dev.riffle.answer.Composition;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.row.Schema;
import dev.riffle.store.StoredSnapshot;
import java.time.Instant;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * A synopsis at one snapshot.
 *
 * @param rowsSeen the rows accepted
 * @param rowsStored the rows that the sample holds
 * @param bytes the size of the snapshot's blocks
 * @param budget the most rows that a partition may hold
 * @param schema the columns
 * @param composition how the budget is spent
 * @param warnings why the snapshot may differ from its source
 * @param rowsRepeated the records that were not counted, since they or a later change of their row had been
 */
public record Description(
        String name,
        long snapshot,
        Instant publishedAt,
        long rowsSeen,
        long rowsRejected,
        long rowsStored,
        long cells,
        long bytes,
        int budget,
        Schema schema,
        Composition composition,
        List<String> warnings,
        long rowsRepeated) {
    /** A description without repeats. */
    public Description(
            String name,
            long snapshot,
            Instant publishedAt,
            long rowsSeen,
            long rowsRejected,
            long rowsStored,
            long cells,
            long bytes,
            int budget,
            Schema schema,
            Composition composition,
            List<String> warnings) {
        this(
                name,
                snapshot,
                publishedAt,
                rowsSeen,
                rowsRejected,
                rowsStored,
                cells,
                bytes,
                budget,
                schema,
                composition,
                warnings,
                0);
    }

    static Description of(StoredSnapshot snapshot, Composition composition, List<String> warnings) {
        List<BlockInfo> blocks =
                snapshot.partitions().values().stream().flatMap(List::stream).toList();
        List<BlockInfo> headers = blocks.stream()
                .filter(block -> block.content() == Content.HEADER)
                .toList();
        return new Description(
                snapshot.shape().name(),
                snapshot.number(),
                snapshot.head().publishedAt(),
                sum(headers, BlockInfo::rowsSeen),
                snapshot.head().rowsRejected(),
                sum(headers, BlockInfo::rowsStored),
                sum(headers, BlockInfo::cells),
                sum(blocks, BlockInfo::bytes),
                snapshot.shape().budget(),
                snapshot.shape().schema(),
                composition,
                warnings,
                snapshot.rowsRepeated());
    }

    private static long sum(List<BlockInfo> blocks, ToLongFunction<BlockInfo> figure) {
        return blocks.stream().mapToLong(figure).sum();
    }
}
