package dev.riffle.format;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * The envelope of every block: the format version, the content's length, and the content compressed with zlib. A
 * block's id is a hash of its label and content, so it guards the index table as well as the payload.
 */
public final class Payloads {
    private static final int VERSION = 1;

    private Payloads() {}

    static long id(int era, BlockLabel label, byte[] content) {
        ByteWriter labelBytes = new ByteWriter();
        label.info(0, era, 0).write(labelBytes);
        return Hashing.komihash5_0()
                .hashStream()
                .putBytes(labelBytes.toBytes())
                .putBytes(content)
                .getAsLong();
    }

    static byte[] seal(byte[] content) {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream stream = new DeflaterOutputStream(compressed, deflater)) {
            stream.write(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        ByteWriter out = new ByteWriter();
        out.count(VERSION);
        out.count(content.length);
        out.bytes(compressed.toByteArray());
        return out.toBytes();
    }

    /** The checked content of a block. */
    public static ByteReader open(BlockInfo info, byte[] payload) {
        ByteReader in = new ByteReader(payload);
        in.version("block", VERSION);
        int length = in.count();
        byte[] content;
        try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(in.bytes()))) {
            content = stream.readNBytes(length);
            if (content.length < length || stream.read() >= 0) {
                throw ByteReader.damaged("block " + info.id() + " is not " + length + " bytes long");
            }
        } catch (IOException e) {
            throw ByteReader.damaged("block " + info.id() + " does not inflate (" + e.getMessage() + ")");
        }
        if (id(info.era(), BlockLabel.of(info), content) != info.id()) {
            throw ByteReader.damaged("block " + info.id() + " does not match its checksum");
        }
        return new ByteReader(content);
    }
}
