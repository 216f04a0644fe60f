package dev.riffle.jobs.decode;

import dev.riffle.definition.Source;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Where a definition's fields are in a CSV record.
 *
 * @param places the place of each of {@link Source#fields}, from 0
 * @param minWidth the fewest fields in a record; below the most where a header ends in empty names
 */
public record CsvLayout(char delimiter, List<Integer> places, int minWidth, int maxWidth) implements Serializable {
    public CsvLayout {
        places = List.copyOf(places);
    }

    /** The layout of a Kafka message: the columns that are not derived, in order. */
    static CsvLayout inOrder(Source source) {
        int width = source.fields().size();
        return new CsvLayout(
                Objects.requireNonNullElse(source.notation().delimiter(), ','),
                IntStream.range(0, width).boxed().toList(),
                width,
                width);
    }
}
