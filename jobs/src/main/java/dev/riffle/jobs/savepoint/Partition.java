package dev.riffle.jobs.savepoint;

import dev.riffle.block.Block;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.store.flink.WireType;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** All blocks of one key of maintain's state. */
record Partition(long id, List<Block> blocks) {
    static final TypeInformation<Partition> TYPE = WireType.of(Partition.class, new Codec());

    /** The bytes between tasks, and in scratch files. */
    static final class Codec implements WireType.Codec<Partition> {
        private static final long serialVersionUID = 1;

        @Override
        public void write(Partition partition, ByteWriter out) {
            out.signed(partition.id);
            out.count(partition.blocks.size());
            partition.blocks.forEach(block -> out.bytes(block.toBytes()));
        }

        @Override
        public Partition read(ByteReader in) {
            long id = in.signed();
            List<Block> blocks = new ArrayList<>();
            for (int left = in.length(); left > 0; left--) {
                blocks.add(Block.fromBytes(in.bytes()));
            }
            return new Partition(id, blocks);
        }
    }
}
