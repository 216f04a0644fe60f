package dev.riffle.format;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.riffle.RiffleException;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;

/**
 * The envelope of every block: the format version, the content's length, and the content compressed with zlib, with a
 * checksum of those bytes, some of which can change and still inflate to the same. A
 * block's id is a hash of its label and content, so it guards the index table as well as the payload.
 */
public final class Payloads {
    private static final int VERSION = 2;
    private static final int BUFFER_BYTES = 8192;
    // The limit of zlib, by which a damaged length cannot ask for any amount of memory.
    private static final int MOST_COMPRESSION = 1032;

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

    static byte[] seal(byte[] content, boolean compresses) {
        ByteArrayOutputStream compressed =
                new ByteArrayOutputStream(compresses ? content.length / 2 : content.length + 64);
        Deflater deflater = new Deflater(compresses ? Deflater.BEST_SPEED : Deflater.NO_COMPRESSION);
        try (OutputStream stream = new DeflaterOutputStream(compressed, deflater, BUFFER_BYTES)) {
            stream.write(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        byte[] bytes = compressed.toByteArray();
        ByteWriter out = new ByteWriter();
        out.count(VERSION);
        out.count(content.length);
        out.signed(checksum(bytes));
        out.bytes(bytes);
        return out.toBytes();
    }

    /** The checked content of a block. */
    public static ByteReader open(BlockInfo info, byte[] payload) {
        return new ByteReader(content(info, payload));
    }

    /** The same as bytes. */
    public static byte[] content(BlockInfo info, byte[] payload) {
        ByteReader in = new ByteReader(payload);
        in.version("block", VERSION);
        int length = in.count();
        long checksum = in.signed();
        byte[] compressed = in.bytes();
        if (checksum != checksum(compressed) || length / MOST_COMPRESSION > compressed.length) {
            throw mismatch(info);
        }
        byte[] content = new byte[length];
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(compressed);
            if (inflater.inflate(content) < length || inflater.inflate(new byte[1]) > 0 || !inflater.finished()) {
                throw ByteReader.damaged("block " + info.id() + " is not " + length + " bytes long");
            }
        } catch (DataFormatException e) {
            throw ByteReader.damaged("block " + info.id() + " does not inflate (" + e.getMessage() + ")");
        } finally {
            inflater.end();
        }
        if (id(info.era(), BlockLabel.of(info), content) != info.id()) {
            throw mismatch(info);
        }
        return content;
    }

    private static long checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return crc.getValue();
    }

    private static RiffleException mismatch(BlockInfo info) {
        return ByteReader.damaged("block " + info.id() + " does not match its checksum");
    }
}
