package dev.riffle.client.jdbc;

import dev.riffle.row.Type;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result that describes the store. */
final class Listing {
    private final List<String> labels = new ArrayList<>();
    private final List<Type> types = new ArrayList<>();
    private final List<List<@Nullable Object>> rows = new ArrayList<>();

    /** Takes labels with spaces between them. One that starts with # is of a number, and with ? of a boolean. */
    Listing(String header) {
        for (String label : header.split(" ", -1)) {
            Type type = label.startsWith("#") ? Type.LONG : label.startsWith("?") ? Type.BOOLEAN : Type.STRING;
            types.add(type);
            labels.add(type.isString() ? label : label.substring(1));
        }
    }

    /** Adds a row of NULLs, for {@link #set} to fill. */
    Listing row() {
        rows.add(Arrays.asList(new Object[labels.size()]));
        return this;
    }

    Listing set(String label, @Nullable Object value) {
        rows.get(rows.size() - 1)
                .set(labels.indexOf(label), value instanceof Number number ? Long.valueOf(number.longValue()) : value);
        return this;
    }

    ResultSet result() {
        return new AnswerResultSet(
                null, ResultSet.TYPE_SCROLL_INSENSITIVE, new ResultColumns(labels, types), rows, List.of());
    }
}
