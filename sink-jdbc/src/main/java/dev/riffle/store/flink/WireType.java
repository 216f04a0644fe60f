package dev.riffle.store.flink;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Flink's type for immutable elements between operators. Chained operators pass them by reference. They are never part
 * of a checkpoint, since checkpoints are aligned, and so their bytes need no version.
 */
public final class WireType<T> extends TypeInformation<T> {
    private static final long serialVersionUID = 1;

    private final Class<T> type;
    private final @Nullable Codec<T> codec;

    /** Turns an element into bytes and back. */
    public interface Codec<T> extends Serializable {
        void write(T element, ByteWriter out);

        T read(ByteReader in);
    }

    private WireType(Class<T> type, @Nullable Codec<T> codec) {
        this.type = type;
        this.codec = codec;
    }

    public static <T> WireType<T> of(Class<T> type, Codec<T> codec) {
        return new WireType<>(type, codec);
    }

    /** For elements that must not leave their task: sending one over the network fails the job. */
    public static <T> WireType<T> chained(Class<T> type) {
        return new WireType<>(type, null);
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return new Serializer<>(this);
    }

    @Override
    public Class<T> getTypeClass() {
        return type;
    }

    @Override
    public boolean isBasicType() {
        return false;
    }

    @Override
    public boolean isTupleType() {
        return false;
    }

    @Override
    public boolean isKeyType() {
        return false;
    }

    @Override
    public int getArity() {
        return 1;
    }

    @Override
    public int getTotalFields() {
        return 1;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof WireType;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WireType<?> wire && type == wire.type;
    }

    @Override
    public int hashCode() {
        return type.getName().hashCode();
    }

    @Override
    public String toString() {
        return type.getSimpleName();
    }

    private Codec<T> codec() {
        if (codec == null) {
            throw new IllegalStateException(this + " elements cannot cross the network; keep operator chaining on");
        }
        return codec;
    }

    private static final class Serializer<T> extends TypeSerializer<T> {
        private static final long serialVersionUID = 1;

        private final WireType<T> type;

        Serializer(WireType<T> type) {
            this.type = type;
        }

        @Override
        public void serialize(T element, DataOutputView target) throws IOException {
            ByteWriter out = new ByteWriter();
            type.codec().write(element, out);
            byte[] bytes = out.toBytes();
            target.writeInt(bytes.length);
            target.write(bytes);
        }

        @Override
        public T deserialize(DataInputView source) throws IOException {
            byte[] bytes = new byte[source.readInt()];
            source.readFully(bytes);
            return type.codec().read(new ByteReader(bytes));
        }

        @Override
        public T deserialize(T reuse, DataInputView source) throws IOException {
            return deserialize(source);
        }

        @Override
        public T copy(T element) {
            return element;
        }

        @Override
        public T copy(T element, T reuse) {
            return element;
        }

        @Override
        public void copy(DataInputView source, DataOutputView target) throws IOException {
            serialize(deserialize(source), target);
        }

        @Override
        public boolean isImmutableType() {
            return true;
        }

        @Override
        public TypeSerializer<T> duplicate() {
            return this;
        }

        @Override
        public @Nullable T createInstance() {
            return null;
        }

        @Override
        public int getLength() {
            return -1;
        }

        @Override
        public TypeSerializerSnapshot<T> snapshotConfiguration() {
            throw new UnsupportedOperationException(type + " elements are never kept in state");
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Serializer<?> serializer && type.equals(serializer.type);
        }

        @Override
        public int hashCode() {
            return type.hashCode();
        }
    }
}
