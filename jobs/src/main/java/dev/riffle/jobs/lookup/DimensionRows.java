package dev.riffle.jobs.lookup;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Dimension;
import dev.riffle.jobs.Arrival;
import dev.riffle.jobs.file.FileInput;
import dev.riffle.jobs.table.TableRows;
import dev.riffle.row.Row;
import dev.riffle.store.Rejection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a dimension's file or table, whole. A row that is skipped would leave facts unmatched, so a bad one is an error. */
final class DimensionRows {
    static final int MAX_ROWS = 2_000_000;

    private DimensionRows() {}

    static List<Row> read(Dimension dimension) {
        List<Row> rows = new ArrayList<>();
        if (dimension.place() instanceof Dimension.InTable place) {
            try (TableRows table = TableRows.open(dimension.layout(), place.url(), place.table())) {
                for (Arrival arrival = table.next(); arrival != null; arrival = table.next()) {
                    add(arrival, rows);
                }
            }
        } else {
            FileInput.read(
                    dimension.layout(),
                    Path.of(((Dimension.InFile) dimension.place()).path()),
                    arrival -> add(arrival, rows));
        }
        if (rows.isEmpty()) {
            throw new InvalidInputException("It has no rows, so nothing would match.");
        }
        return rows;
    }

    private static void add(Arrival arrival, List<Row> rows) {
        Rejection rejection = arrival.rejection();
        if (rejection != null) {
            throw new InvalidInputException(
                    rejection.source() + ", at " + rejection.position() + ": " + rejection.reason());
        }
        if (arrival.row() != null) {
            rows.add(arrival.row());
        }
        if (rows.size() > MAX_ROWS) {
            throw new InvalidInputException(
                    "It has over " + MAX_ROWS + " rows, too many for each task to hold. Join it before the topic.");
        }
    }
}
