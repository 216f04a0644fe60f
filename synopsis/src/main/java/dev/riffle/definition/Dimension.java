package dev.riffle.definition;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Column;
import dev.riffle.row.Lookup;
import dev.riffle.row.Row;
import dev.riffle.row.Schema;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of a {@link Lookup} are.
 *
 * @param layout their columns and how they are written, as the definition of a synopsis of them would say
 * @param refresh the time between two readings; null to read them once at each start
 */
public record Dimension(
        Lookup lookup,
        Place place,
        Definition layout,
        @Nullable Duration refresh,
        Reader reader) implements Serializable {
    /** A file or a table. */
    public sealed interface Place extends Serializable {}

    /** An absolute path. */
    public record InFile(String path) implements Place {}

    /** The table is anything that may follow FROM. The URL may hold a password. */
    public record InTable(String url, String table) implements Place {
        @Override
        public String toString() {
            return "InTable[table=" + table + "]";
        }
    }

    /** The way to files and databases, which a definition is given by whoever reads it. */
    public interface Reader extends Serializable {
        /** For those that have no such way. */
        Reader NONE = new Reader() {
            private static final long serialVersionUID = 1;

            @Override
            public List<Column> columns(Dimension dimension) {
                throw new InvalidInputException("its columns are not given.");
            }

            @Override
            public List<Row> rows(Dimension dimension) {
                throw new IllegalStateException("The definition was read without a way to its lookups");
            }
        };

        /** Finds the columns of a dimension whose layout has only its keys. */
        List<Column> columns(Dimension dimension);

        List<Row> rows(Dimension dimension);
    }

    /** Its rows as they are now. The list must not be changed. */
    public List<Row> rows() {
        return reader.rows(this);
    }

    /** The same with these columns, each read from the field of its name. */
    public Dimension withColumns(List<Column> columns) {
        Shape shape = new Shape(
                layout.shape().name(),
                new Schema(columns),
                Map.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                Allocation.HYBRID,
                Shape.MIN_BUDGET,
                0,
                List.of(),
                List.of(),
                List.of(),
                null,
                null,
                List.of(),
                null,
                Map.of());
        List<Source.Field> fields = IntStream.range(0, columns.size())
                .mapToObj(column -> new Source.Field(column, columns.get(column).name(), null))
                .toList();
        return new Dimension(
                lookup,
                place,
                new Definition(shape, layout.source().withFields(fields), layout.store(), layout.publishEvery()),
                refresh,
                reader);
    }
}
