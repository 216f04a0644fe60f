package dev.riffle.maintain;

import dev.riffle.block.Block;
import dev.riffle.block.BlockDiff;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.format.BlockWriter;
import dev.riffle.format.Payloads;
import dev.riffle.row.RowTable;
import dev.riffle.snapshot.StoredEra;
import dev.riffle.synopsis.Era;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Synopsis;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The synopsis of one era on the heap, with the blocks in which it was last written. */
final class MaintainedEra {
    private final Era era;
    private final Synopsis synopsis;
    private final RowRuns runs;
    private Map<Long, BlockInfo> live = new LinkedHashMap<>();

    /** An era that has not been written yet. */
    MaintainedEra(Era era, Synopsis synopsis) {
        this(era, synopsis, new RowRuns(era.shape()));
    }

    private MaintainedEra(Era era, Synopsis synopsis, RowRuns runs) {
        this.era = era;
        this.synopsis = synopsis;
        this.runs = runs;
    }

    static MaintainedEra restore(
            Layout current, long partition, List<BlockInfo> blocks, Function<BlockInfo, byte[]> payloads) {
        Function<BlockInfo, byte[]> contents = block -> Payloads.content(block, payloads.apply(block));
        StoredEra stored = StoredEra.read(current, partition, blocks, contents);
        stored.pages().forEach(pages -> {
            pages.readStatistics(page -> page.read(pages.family().spec(), contents.apply(page.statistics())));
            pages.sketches().read(cell -> true, contents);
        });
        Era era = stored.era();
        RowRuns runs = new RowRuns(era.shape());
        RowTable rows = runs.restore(
                blocks.stream()
                        .filter(block -> block.content() == Content.ROWS)
                        .map(block -> new Block(block, payloads.apply(block)))
                        .toList(),
                stored.dropped());
        Synopsis synopsis = new Synopsis(stored.families(), rows, stored.sketches(), stored.misfits());
        synopsis.markPlaces();
        MaintainedEra restored = new MaintainedEra(era, synopsis, runs);
        blocks.forEach(block -> restored.live.put(block.id(), block));
        return restored;
    }

    Era era() {
        return era;
    }

    Synopsis synopsis() {
        return synopsis;
    }

    /** How the blocks of the synopsis, which must fit its budget, differ from the last call or the restore. */
    BlockDiff write() {
        BlockWriter writer = new BlockWriter(era.number(), live);
        StoredEra.write(
                writer,
                era,
                synopsis,
                () -> runs.write(writer, synopsis.rows().columns(), synopsis.markPlaces(), synopsis.families()));
        live = writer.live();

        return writer.changes();
    }
}
