package dev.riffle.maintain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.RiffleException;
import dev.riffle.block.Block;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.block.Shelf;
import dev.riffle.block.Snapshot;
import dev.riffle.definition.Shape;
import dev.riffle.format.Payloads;
import dev.riffle.row.Row;
import dev.riffle.synopsis.Layout;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Sales;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class StoredFormTest {
    private static final List<Row> ROWS = Sales.drawn(Sales.HEAVY.rows(60_000), 1);
    private static final Shape SHAPE = Sales.shape(Sales.STRUCTURES + "distinct: [product]", 6000, 1);
    private static final List<Block> BLOCKS = blocks(MemorySynopsis.of(SHAPE, ROWS.subList(0, 20_000), 7000));

    @Test
    void detectsChangedBytesAnywhereInABlock() {
        Random random = new Random(1);
        for (Block block : BLOCKS) {
            for (int trial = 0; trial < 20; trial++) {
                byte[] payload = block.payload().clone();
                payload[random.nextInt(payload.length)] ^= (byte) 0xFF;
                assertThatThrownBy(() -> Payloads.open(block.info(), payload))
                        .isInstanceOf(RiffleException.class)
                        .hasMessageMatching(".*(damaged|format version).*");
            }
        }
    }

    @Test
    void detectsAChangedIndexEntry() {
        Block block = BLOCKS.stream()
                .filter(each -> each.info().content() == Content.ROWS)
                .findFirst()
                .orElseThrow();
        BlockInfo info = block.info();
        BlockInfo changed = new BlockInfo(
                info.id(),
                info.era(),
                info.shelf(),
                info.content(),
                info.family(),
                0,
                info.rowsStored(),
                0,
                0.99,
                info.bytes(),
                info.bounds());
        assertThatThrownBy(() -> Payloads.open(changed, block.payload()))
                .hasMessageContaining("does not match its checksum");
    }

    @Test
    void noticesAnyMissingBlock() {
        for (Block missing : BLOCKS) {
            List<Block> others = BLOCKS.stream()
                    .filter(block -> block.info().id() != missing.info().id())
                    .toList();
            assertThatThrownBy(() -> MaintainedPartition.restore(new Layout(SHAPE), 0, others))
                    .hasMessageContaining("damaged");
        }
    }

    @Test
    void refusesANewerVersion() {
        byte[] payload = BLOCKS.get(0).payload().clone();
        payload[0] = 3;
        assertThatThrownBy(() -> Payloads.open(BLOCKS.get(0).info(), payload))
                .hasMessageContaining("format version 3")
                .hasMessageContaining("Upgrade");
    }

    @Test
    void putsEachStructureOnItsShelf() {
        assertThat(BLOCKS.stream().map(block -> block.info().shelf()).distinct())
                .containsExactlyInAnyOrder(Shelf.values());
    }

    @Test
    void rewritesFewRowsWhenFewArrive() {
        MemorySynopsis synopsis = new MemorySynopsis(SHAPE, 1);
        ROWS.subList(0, 50_000).forEach(row -> synopsis.add(0, row));
        Set<Long> known = new HashSet<>();
        blocks(synopsis.publish()).forEach(block -> known.add(block.info().id()));
        long written = 0;
        for (int start = 50_000; start < 60_000; start += 500) {
            ROWS.subList(start, start + 500).forEach(row -> synopsis.add(0, row));
            written += blocks(synopsis.publish()).stream()
                    .map(Block::info)
                    .filter(info -> info.content() == Content.ROWS && known.add(info.id()))
                    .mapToLong(BlockInfo::rowsStored)
                    .sum();
        }
        assertThat(written / 20.0 / SHAPE.budget())
                .as("share of the rows written for 1% more")
                .isBetween(0.005, 0.1);
    }

    private static List<Block> blocks(Snapshot snapshot) {
        return snapshot.blocks(0);
    }
}
