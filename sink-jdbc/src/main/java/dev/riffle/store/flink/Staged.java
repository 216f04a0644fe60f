package dev.riffle.store.flink;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.store.BlockKey;
import dev.riffle.store.Edit;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * One stage task's report to publish. Payloads do not travel with it.
 *
 * @param stagers how many stage tasks the job has
 */
record Staged(long stager, int stagers, List<Edit> edits, List<Progress> progress) {
    static final TypeInformation<Staged> TYPE = WireType.of(Staged.class, new Codec());

    private static final class Codec implements WireType.Codec<Staged> {
        private static final long serialVersionUID = 1;

        @Override
        public void write(Staged staged, ByteWriter out) {
            out.fixed(staged.stager);
            out.count(staged.stagers);
            out.count(staged.edits.size());
            for (Edit edit : staged.edits) {
                out.signed(edit.key().partition());
                out.fixed(edit.key().id());
                out.flag(edit instanceof Edit.Add);
                if (edit instanceof Edit.Add add) {
                    out.signed(add.serial());
                } else {
                    out.flag(edit instanceof Edit.Keep);
                }
            }
            out.count(staged.progress.size());
            staged.progress.forEach(progress -> progress.write(out));
        }

        @Override
        public Staged read(ByteReader in) {
            long stager = in.fixed();
            int stagers = in.count();
            List<Edit> edits = new ArrayList<>();
            for (int left = in.length(); left > 0; left--) {
                BlockKey key = new BlockKey(in.signed(), in.fixed());
                if (in.flag()) {
                    edits.add(new Edit.Add(key, stager, in.signed()));
                } else {
                    edits.add(in.flag() ? new Edit.Keep(key) : new Edit.Remove(key));
                }
            }
            List<Progress> progress = new ArrayList<>();
            for (int left = in.length(); left > 0; left--) {
                progress.add(Progress.read(in));
            }
            return new Staged(stager, stagers, edits, progress);
        }
    }
}
