package dev.riffle.maintain;

import dev.riffle.block.Block;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Retention;
import java.util.Collection;
import java.util.List;

/** Unites synopses of one shape that were built from different rows. */
public final class Union {
    private Union() {}

    /** The blocks of a partition, from those that each synopsis has of it. */
    public static List<Block> of(Layout layout, long partition, Collection<List<Block>> parts) {
        if (partition == Retention.PARTITION) {
            return List.of(
                    Retention.of(parts.stream().flatMap(List::stream).toList()).toBlock());
        }
        List<MaintainedPartition> restored = parts.stream()
                .map(blocks -> MaintainedPartition.restore(layout, partition, blocks))
                .toList();
        return MaintainedPartition.unite(
                layout,
                restored.stream().flatMap(part -> part.eras().stream()).toList(),
                restored.stream()
                        .mapToLong(MaintainedPartition::inherited)
                        .max()
                        .orElse(0));
    }
}
