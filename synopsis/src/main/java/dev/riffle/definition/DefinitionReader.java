package dev.riffle.definition;

import static java.util.Objects.requireNonNull;

import dev.riffle.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.YamlUnicodeReader;

/** Reads and checks a definition. Every fault is an {@link InvalidInputException} that says where it is. */
public final class DefinitionReader {
    private static final int MAX_BYTES = 1 << 20;
    private static final String SQLITE = "jdbc:sqlite:";

    private static final Duration DEFAULT_PUBLISH_EVERY = Duration.ofSeconds(10);
    private static final Duration MIN_INTERVAL = Duration.ofMillis(100);
    private static final Duration MAX_INTERVAL = Duration.ofHours(24);

    private DefinitionReader() {}

    /** Each override is {@code a.b=value}. */
    public static Definition read(Path file, List<String> overrides, Dimension.Reader tables) {
        return parse(
                text(file),
                file + ", ",
                requireNonNull(file.toAbsolutePath().getParent()),
                overrides,
                System.getenv(),
                tables);
    }

    /** Relative paths in the text are taken from the directory. */
    public static Definition parse(String yaml, Path directory, List<String> overrides, Dimension.Reader tables) {
        return parse(yaml, "Definition, ", directory, overrides, System.getenv(), tables);
    }

    /** For a definition whose lookups, if it has any, give their columns. */
    public static Definition parse(String yaml, Path directory, List<String> overrides) {
        return parse(yaml, directory, overrides, Dimension.Reader.NONE);
    }

    static Definition parse(
            String yaml,
            String origin,
            Path directory,
            List<String> overrides,
            Map<String, String> environment,
            Dimension.Reader tables) {
        Setting root = new YamlSettings(line -> origin + "line " + line, environment).parse(yaml, "");
        overrides.forEach(override -> Overrides.apply(root, override));
        root.allowOnly(Keys.TOP);
        List<Dimension> dimensions = LookupReader.read(root, directory, tables);
        Shape shape = ShapeReader.read(
                root, dimensions.stream().map(Dimension::lookup).toList());
        SqlChecks.check(root, shape);
        Definition definition = new Definition(
                shape,
                SourceReader.read(root, shape.schema(), dimensions, directory),
                root.find("store")
                        .map(store -> url(store, directory))
                        .orElseGet(() -> resolve(Definition.DEFAULT_STORE, Path.of(""))),
                root.find("publish_every").map(DefinitionReader::interval).orElse(DEFAULT_PUBLISH_EVERY));
        RecordChecks.check(root, definition);
        return definition;
    }

    static String text(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InvalidInputException(
                        file + " is over 1 MiB, too large for a definition. Give data files with --input.");
            }
            StringWriter text = new StringWriter();
            try (Reader reader = new YamlUnicodeReader(new ByteArrayInputStream(bytes))) {
                reader.transferTo(text);
            }
            return text.toString();
        } catch (NoSuchFileException e) {
            throw new InvalidInputException("The definition file " + file + " does not exist.", e);
        } catch (CharacterCodingException e) {
            throw new InvalidInputException("The definition file " + file + " is not UTF-8 text. Save it as UTF-8.", e);
        } catch (IOException e) {
            throw new InvalidInputException("Cannot read the definition file " + file + ": " + e.getMessage(), e);
        }
    }

    static String url(Setting setting, Path directory) {
        String url = setting.text();
        if (!url.startsWith("jdbc:")) {
            throw setting.error(setting.path() + " must be a JDBC URL, such as " + Definition.DEFAULT_STORE
                    + " or jdbc:postgresql://host/database.");
        }
        return resolve(url, setting.isOverride() ? Path.of("") : directory);
    }

    private static String resolve(String url, Path directory) {
        if (!url.startsWith(SQLITE)) {
            return url;
        }
        String prefix = url.startsWith(SQLITE + "file:") ? SQLITE + "file:" : SQLITE;
        int end = url.contains("?") ? url.indexOf('?') : url.length();
        String file = url.substring(prefix.length(), end);
        if (file.isEmpty() || file.startsWith(":") || file.startsWith("/")) {
            return url;
        }
        return prefix + directory.toAbsolutePath().resolve(file).normalize() + url.substring(end);
    }

    static Duration interval(Setting setting) {
        return setting.duration(MIN_INTERVAL, MAX_INTERVAL, "a time from 100ms to 24h, such as 500ms, 10s or 5m");
    }
}
