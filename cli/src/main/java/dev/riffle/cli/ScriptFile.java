package dev.riffle.cli;

import dev.riffle.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the text of statements. */
final class ScriptFile {
    private ScriptFile() {}

    /** The path - is standard input. */
    static String read(Path path) {
        boolean isPiped = path.toString().equals("-");
        String source = isPiped ? "Standard input" : "The file " + path;
        try {
            byte[] bytes = isPiped ? System.in.readAllBytes() : Files.readAllBytes(path);
            boolean isUtf16 = bytes.length >= 2 && (bytes[0] & 0xFE) == 0xFE && (bytes[0] ^ bytes[1]) == 1;
            return (isUtf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replaceFirst("^\uFEFF", "");
        } catch (NoSuchFileException e) {
            throw new InvalidInputException(source + " does not exist.", e);
        } catch (CharacterCodingException e) {
            throw new InvalidInputException(source + " is not UTF-8 text. Save it as UTF-8.", e);
        } catch (IOException e) {
            throw new InvalidInputException(source + " cannot be read: " + e.getMessage(), e);
        }
    }
}
