package dev.riffle.jobs;

import dev.riffle.definition.Definition;
import dev.riffle.definition.Source;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import dev.riffle.store.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What a change stream can hide from any reader of its events. */
final class Assumptions {
    private Assumptions() {}

    /** A notice for each, for a new synopsis that starts at these positions. */
    static List<String> of(Definition definition, List<Position> starts) {
        Source source = definition.source();
        List<String> notes = new ArrayList<>();
        if (source.format().isDebezium()) {
            notes.add(
                    "A TRUNCATE is followed only if the connector sends it: set Debezium's skipped.operations to none.");
        } else if (source.format() == Source.Format.MAXWELL) {
            notes.add("Maxwell sends no event for a TRUNCATE. After one, run with --fresh on a new bootstrap.");
        }
        if (source.isChangeStream() && starts.stream().anyMatch(start -> start.next() > 0)) {
            notes.add(
                    "Kafka has deleted the start of the topic. Rows that no later event has are missing, unnoticed, unless it still has a whole snapshot of the table.");
        }
        Schema schema = definition.shape().schema();
        String decimals = source.fields().stream()
                .filter(field -> schema.type(field.column()).kind() == Type.Kind.DECIMAL)
                .map(field -> schema.name(field.column()) + " at scale "
                        + schema.type(field.column()).scale())
                .collect(Collectors.joining(", "));
        if (source.isFromDebezium()
                && source.decimals() != Source.Decimals.TEXT
                && !source.format().isAvro()
                && !decimals.isEmpty()) {
            notes.add(
                    "Base64 decimals without a schema are read as declared (" + decimals + "), and a change of scale in"
                            + " the table would not show. Send schemas, or set Debezium's decimal.handling.mode to string.");
        }
        return notes;
    }
}
