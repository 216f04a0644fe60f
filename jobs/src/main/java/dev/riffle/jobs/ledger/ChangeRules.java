package dev.riffle.jobs.ledger;

import dev.riffle.InvalidInputException;
import dev.riffle.block.Doubt;
import dev.riffle.definition.Definition;
import dev.riffle.definition.Source;
import dev.riffle.row.Row;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Decides what one change does to the synopsis, from what is remembered of its key. It has no state of its own. */
public final class ChangeRules {
    private static final String UNKNOWN_KEY =
            "the event lacks the whole old row, and the ledger is incomplete and does not"
                    + " know the key; run with --fresh on a topic that has the whole table";

    private final Definition definition;
    private final UnaryOperator<Row> recompute;
    private final Effects effects;

    /** {@code recompute} works out a row's derived and looked-up columns anew, or throws {@link InvalidInputException}. */
    public ChangeRules(Definition definition, UnaryOperator<Row> recompute, Effects effects) {
        this.definition = definition;
        this.recompute = recompute;
        this.effects = effects;
    }

    /**
     * Applies a change to a key whose past is known.
     *
     * @param last null if the key has none
     * @return what to remember instead, or null to keep that
     */
    @Nullable
    Entry check(Change change, @Nullable Entry last) {
        if (last == null) {
            return replace(null, change, change.stamp());
        }
        Stamp.Order order = change.stamp().after(last.stamp());
        boolean isSame =
                Objects.equals(change.after(), last.row()) && change.flaws().equals(last.flaws());
        if (!order.isSure() && !isSame) {
            effects.doubt(new Doubt(Doubt.Cause.UNORDERED, "", 1));
        }
        if (!order.isLater() || (isSame && change.stamp().repeats(last.stamp()))) {
            effects.repeat();
            return null;
        }
        noticeUnannounced(change, last);
        last.flaws().forEach(flaw -> effects.doubt(flaw.times(-1)));
        return replace(last.row(), change, change.stamp().over(last.stamp()));
    }

    /** Applies a change as if its old row were the one that is counted. Gives what to remember, if anything. */
    public @Nullable Entry trust(Change change, Doubt.Cause cause) {
        effects.doubt(new Doubt(cause, "", 1));
        if (change.kind() == Change.Kind.REPLACE_BY_KEY) {
            effects.reject(UNKNOWN_KEY);
            return null;
        }
        return replace(change.before(), change, change.stamp());
    }

    private Entry replace(@Nullable Row old, Change change, Stamp stamp) {
        Row row = change.after();
        List<Flaw> flaws = change.flaws();
        if (row != null && !change.unchanged().isEmpty()) {
            row = withUnchanged(row, change.unchanged(), old);
            flaws = row == null ? List.of(Flaw.REJECTED) : flaws;
        }
        if (!Objects.equals(old, row)) {
            if (old != null) {
                effects.remove(old);
            }
            if (row != null) {
                effects.add(row);
            }
        }
        flaws.forEach(flaw -> effects.doubt(flaw.times(1)));
        return new Entry(stamp, flaws, row);
    }

    /** Null if the row is rejected. */
    private @Nullable Row withUnchanged(Row row, List<Integer> unchanged, @Nullable Row old) {
        if (old == null) {
            effects.reject(
                    "column " + row.schema().name(unchanged.get(0)) + ": the event has Debezium's placeholder for"
                            + " an unchanged large value, and no earlier row has the value itself");
            return null;
        }
        Row.Builder values = new Row.Builder(row.schema());
        for (Source.Field field : definition.source().fields()) {
            values.copy(field.column(), unchanged.contains(field.column()) ? old : row, field.column());
        }
        try {
            return recompute.apply(values.build(row.drawBits()));
        } catch (InvalidInputException e) {
            effects.reject(String.valueOf(e.getMessage()));
            return null;
        }
    }

    /**
     * An old row that is the remembered one, but for values where that has NULL, shows that a column was filled without
     * events. Doubles are not compared, since a snapshot and a log can round them differently.
     */
    private void noticeUnannounced(Change change, Entry last) {
        Row before = change.before();
        Row counted = last.row();
        if (before == null
                || counted == null
                || change.after() == null
                || !last.flaws().isEmpty()
                || change.stamp().version() == null
                || change.stamp().repeats(last.stamp())
                || before.equals(counted)) {
            return;
        }
        List<Doubt> doubts = new ArrayList<>();
        int agreed = 0;
        for (Source.Field field : definition.source().fields()) {
            int column = field.column();
            if (counted.isNull(column) && !before.isNull(column)) {
                doubts.add(new Doubt(Doubt.Cause.UNANNOUNCED, counted.schema().name(column), 1));
            } else if (Objects.equals(counted.value(column), before.value(column))) {
                agreed += counted.isNull(column) || definition.shape().key().contains(column) ? 0 : 1;
            } else if (counted.schema().type(column).kind() != Type.Kind.DOUBLE) {
                return;
            }
        }
        if (agreed > 0) {
            doubts.forEach(effects::doubt);
        }
    }
}
