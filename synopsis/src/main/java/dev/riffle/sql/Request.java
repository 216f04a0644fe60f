package dev.riffle.sql;

import java.util.List;

/**
 * A statement with all that its caller says beside the text.
 *
 * @param parameters a value or null for each {@code ?}, in order
 * @param defaults what holds where the statement's WITH clause is silent
 */
public record Request(String sql, List<?> parameters, Target defaults) {
    public static Request of(String sql) {
        return new Request(sql, List.of(), Target.DEFAULT);
    }
}
