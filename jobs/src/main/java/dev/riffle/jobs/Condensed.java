package dev.riffle.jobs;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.store.flink.Progress;
import dev.riffle.store.flink.WireType;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** What crosses the network from condense to maintain. */
sealed interface Condensed {
    TypeInformation<Condensed> TYPE = WireType.of(Condensed.class, new Codec());

    /** The key that routes it. */
    long partition();

    /** The cell deltas and candidate rows of one partition. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Rows(long partition, byte[] delta) implements Condensed {}

    /** Positions and rejections, which maintain passes on. All take one way, and so stay in order. */
    record Read(Progress progress) implements Condensed {
        @Override
        public long partition() {
            return 0;
        }
    }

    /** The bytes on the network. */
    final class Codec implements WireType.Codec<Condensed> {
        private static final long serialVersionUID = 1;

        @Override
        public void write(Condensed element, ByteWriter out) {
            out.flag(element instanceof Rows);
            if (element instanceof Rows rows) {
                out.signed(rows.partition());
                out.bytes(rows.delta());
            } else {
                ((Read) element).progress().write(out);
            }
        }

        @Override
        public Condensed read(ByteReader in) {
            return in.flag() ? new Rows(in.signed(), in.bytes()) : new Read(Progress.read(in));
        }
    }
}
