package dev.riffle.maintain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.Content;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Shape;
import dev.riffle.snapshot.StoredEra;
import dev.riffle.testing.fixture.MemorySynopsis;
import dev.riffle.testing.fixture.Rows;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class SteadyWritesTest {
    private static final int ROWS = 1_500_000;

    @Test
    void noPublishWritesAFifthAndDroppedRowsDoNotPileUp() {
        Shape shape = DefinitionReader.parse("""
                        name: t
                        columns: {id: long, at_second: long, shop: long, size: long, price: long, customer: long}
                        measures: [price]
                        index: [at_second, size]
                        strata: [shop]
                        """, Path.of("."), List.of()).shape();
        MemorySynopsis synopsis = new MemorySynopsis(shape, 1);
        Random random = new Random(1);
        Set<Long> known = new HashSet<>();
        DoubleSummaryStatistics written = new DoubleSummaryStatistics();
        DoubleSummaryStatistics dropped = new DoubleSummaryStatistics();
        for (long id = 1; id <= 2 * ROWS; id++) {
            synopsis.add(
                    0,
                    Rows.of(
                            shape.schema(),
                            random.nextLong(),
                            id,
                            id / 50,
                            random.nextLong(800),
                            random.nextLong(3000),
                            (long) (1000 * Math.exp(random.nextGaussian())),
                            random.nextLong(1_000_000)));
            if (id >= ROWS && id % (ROWS / 100) == 0) {
                List<BlockInfo> blocks = synopsis.publish().partitions().get(0L);
                double all = blocks.stream().mapToDouble(BlockInfo::bytes).sum();
                double added = blocks.stream()
                        .filter(block -> known.add(block.id()))
                        .mapToDouble(BlockInfo::bytes)
                        .sum();
                double stored = blocks.stream()
                        .filter(block -> block.content() == Content.ROWS)
                        .mapToDouble(BlockInfo::rowsStored)
                        .sum();
                if (id > ROWS) {
                    written.accept(added / all);
                    dropped.accept(1 - StoredEra.header(blocks).rowsStored() / stored);
                }
            }
        }
        assertThat(written.getMax()).isBetween(0.1, 0.2);
        assertThat(dropped.getMax()).isBetween(0.1, 0.25);
    }
}
