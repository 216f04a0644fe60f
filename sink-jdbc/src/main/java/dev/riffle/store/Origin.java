package dev.riffle.store;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeText;
import java.io.Serializable;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the store held when a job was submitted. A job without restored state goes on from here.
 *
 * @param submission tells this submission from every other; it becomes the writer's identity unless state is restored
 * @param head null if the synopsis had no snapshot
 * @param fresh whether the job starts empty, and replaces the stored synopsis with its first snapshot
 */
public record Origin(String submission, @Nullable Head head, Account account, boolean fresh) implements Serializable {
    /** Creates or migrates the store, and refuses a shape that differs from the stored one unless the start is fresh. */
    public static Origin read(String url, Shape shape, boolean fresh) {
        try (Database database = Database.at(url, true, Duration.ofSeconds(1))) {
            database.write(Migrations::apply);
            return database.read(sql -> read(sql, shape, fresh));
        }
    }

    /** Throws unless a synopsis of the stored shape can go on with the wanted one. */
    public static void requireSameShape(String holder, String storedText, Shape wanted) {
        List<String> differences = ShapeText.differences(ShapeText.read(storedText), wanted);
        if (!differences.isEmpty()) {
            throw new InvalidInputException("The definition of '" + wanted.name() + "' no longer fits " + holder
                    + ":\n  " + String.join("\n  ", differences)
                    + "\nNothing was changed. Undo the difference, carry the synopsis over with `riffle savepoint alter`,"
                    + " choose another name, or start again with --fresh.");
        }
    }

    /** The snapshot whose blocks the job starts with. */
    public Optional<Head> continued() {
        return fresh ? Optional.empty() : Optional.ofNullable(head);
    }

    /** Adds the starting positions of sources that the snapshot has not read yet. */
    public Origin startingAt(Collection<Position> positions) {
        return new Origin(submission, head, account.plus(Account.of(positions, 0, List.of())), fresh);
    }

    private static Origin read(Sql sql, Shape shape, boolean fresh) throws SQLException {
        String submission = UUID.randomUUID().toString();
        Head head = HeadTable.read(sql, Head.key(shape.name())).orElse(null);
        if (head == null || fresh) {
            return new Origin(submission, head, Account.EMPTY, fresh);
        }
        requireSameShape("the stored synopsis", head.shapeText(), shape);
        return new Origin(submission, head, AccountTables.read(sql, head), false);
    }
}
