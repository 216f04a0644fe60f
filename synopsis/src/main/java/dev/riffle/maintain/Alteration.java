package dev.riffle.maintain;

import static java.util.Objects.requireNonNull;

import dev.riffle.InvalidInputException;
import dev.riffle.block.Block;
import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.cell.CellCodec;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.definition.Shape;
import dev.riffle.definition.ShapeChange;
import dev.riffle.expression.Expression;
import dev.riffle.row.Columns;
import dev.riffle.row.Row;
import dev.riffle.row.RowTable;
import dev.riffle.row.Schema;
import dev.riffle.sql.SqlParser;
import dev.riffle.synopsis.Era;
import dev.riffle.synopsis.Layout;
import dev.riffle.synopsis.Retention;
import dev.riffle.synopsis.Synopsis;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Carries the blocks of a synopsis over to an edited definition.
 *
 * <p>Whatever only takes away is done in place: a lower budget, a dropped structure, another retention. Anything else
 * closes the open era, whose rows keep their structures and rates, and the next row opens a new one. A change stream has
 * one era only, since a delete could not tell in which its row was counted.
 */
public final class Alteration {
    private final Layout from;
    private final Layout to;
    private final List<Integer> added;
    private final Map<Integer, Expression> derived = new TreeMap<>();
    private final boolean inPlace;

    /** Throws if the stored rows cannot follow. */
    public Alteration(Shape stored, Shape wanted, boolean changeStream) {
        refuse(
                ShapeChange.impossible(stored, wanted),
                "Columns can be added but not dropped or changed, and the name, seed, key, periods and matches are fixed");
        from = new Layout(stored);
        to = new Layout(wanted);
        Schema schema = wanted.schema();
        added = IntStream.range(0, schema.size())
                .filter(column -> stored.schema().indexOf(schema.name(column)) < 0)
                .boxed()
                .toList();
        wanted.derived()
                .forEach((column, sql) -> derived.put(column, SqlParser.assignable(sql, schema, schema.type(column))));

        Shape carried = ShapeChange.carry(stored, wanted);
        List<String> news = new ArrayList<>(ShapeChange.structural(carried, wanted));
        unrecorded(Set.of()).forEach(column -> news.add("columns." + schema.name(column) + ": new"));
        if (news.isEmpty() && rowHolders(to) > rowHolders(new Layout(carried))) {
            news.add("budget: " + wanted.budget() + " gives more measures tail bands of their own");
        }
        if (changeStream) {
            refuse(
                    news,
                    "A change stream can change its budget, allocation, emphasis and retention, and drop small groups, strata, sketches and the workload, but change nothing else");
        }
        inPlace = news.isEmpty()
                && (changeStream
                        || (wanted.budget() <= stored.budget()
                                && wanted.byteBudget() <= stored.byteBudget()
                                && wanted.allocation() == stored.allocation()
                                && wanted.emphasis().equals(stored.emphasis())));
    }

    /** Whether the rows so far go on under the wanted definition, and not in an era of their own. */
    public boolean isInPlace() {
        return inPlace;
    }

    public List<Block> apply(long partition, List<Block> blocks) {
        if (partition == Retention.PARTITION) {
            return blocks;
        }
        MaintainedPartition stored = MaintainedPartition.restore(from, partition, blocks);
        return MaintainedPartition.unite(
                to, stored.eras().stream().map(this::carry).toList(), stored.inherited());
    }

    /** A current row of a change stream, under the wanted definition. */
    public Row apply(Row row) {
        return carry(
                row,
                to.shape().schema().names().stream()
                        .mapToInt(from.shape().schema()::indexOf)
                        .toArray(),
                Set.of());
    }

    private static long rowHolders(Layout layout) {
        return layout.specs().stream()
                .filter(spec -> !spec.is(FamilySpec.Trait.ROWLESS))
                .count();
    }

    private MaintainedEra carry(MaintainedEra old) {
        Era past = old.era();
        Era era = inPlace && !past.closed()
                ? Era.open(past.number(), to)
                : new Era(
                        past.number(),
                        new Layout(ShapeChange.carry(past.shape(), to.shape())),
                        true,
                        unrecorded(past.unrecorded()));
        Synopsis synopsis = old.synopsis();
        List<Family> families = era.layout().specs().stream()
                .map(spec -> synopsis.families().stream()
                        .filter(family -> identity(family.spec()).equals(identity(spec)))
                        .findFirst()
                        .map(family -> copy(family, spec))
                        // The planes that a higher budget pays for have missed the rows so far.
                        .orElseGet(() -> Family.absent(spec)))
                .toList();
        int[] sources = era.shape().schema().names().stream()
                .mapToInt(from.shape().schema()::indexOf)
                .toArray();
        Columns before = synopsis.rows().columns();
        RowTable rows = new RowTable(to.shape().schema());
        for (int row = 0; row < before.size(); row++) {
            rows.add(carry(before.row(row), sources, era.unrecorded()));
        }
        return new MaintainedEra(
                era, new Synopsis(families, rows, synopsis.sketches().carriedTo(era.shape()), synopsis.misfits()));
    }

    /** The columns that old rows lack. A derived column can be worked out unless it reads one of them. */
    private Set<Integer> unrecorded(Set<Integer> before) {
        Set<Integer> unrecorded = new TreeSet<>();
        before.forEach(column ->
                unrecorded.add(to.shape().schema().indexOf(from.shape().schema().name(column))));
        added.stream().filter(column -> !derived.containsKey(column)).forEach(unrecorded::add);
        derived.forEach((column, expression) -> {
            if (!Collections.disjoint(expression.inputs(), unrecorded)) {
                unrecorded.add(column);
            }
        });
        return unrecorded;
    }

    private Row carry(Row row, int[] sources, Set<Integer> unrecorded) {
        Schema schema = to.shape().schema();
        Row.Builder builder = new Row.Builder(schema);
        for (int column = 0; column < sources.length; column++) {
            builder.value(column, sources[column] < 0 ? null : row.value(sources[column]));
        }
        Row carried = builder.build(row.drawBits());
        for (int column : added) {
            try {
                if (!unrecorded.contains(column)) {
                    builder.value(column, requireNonNull(derived.get(column)).evaluate(carried::value));
                }
            } catch (InvalidInputException | ArithmeticException | DateTimeException e) {
                throw new InvalidInputException(
                        "The new column '" + schema.name(column) + "' cannot be worked out for the stored row " + row
                                + ": " + e.getMessage(),
                        e);
            }
        }
        return carried;
    }

    // Strata and small groups of the same columns are one family, which is named after the first of them.
    private static Object identity(FamilySpec spec) {
        return spec.groups().isEmpty()
                ? spec.name()
                : spec.groups().stream().map(spec.schema()::name).toList();
    }

    /** The bytes of cells do not say where their columns are in the schema. A spec without heaps reads no cut-offs. */
    private static Family copy(Family family, FamilySpec spec) {
        ByteWriter out = new ByteWriter();
        CellCodec.write(
                out,
                family,
                IntStream.range(0, family.cells().size()).toArray(),
                cell -> family.cells().stats(cell).carriedTo(spec.tracked()));
        return CellCodec.read(new ByteReader(out.toBytes()), spec);
    }

    private static void refuse(List<String> differences, String rule) {
        if (!differences.isEmpty()) {
            throw new InvalidInputException(
                    "The stored rows cannot follow the definition:\n  " + String.join("\n  ", differences) + "\n" + rule
                            + ". Undo this, or build the synopsis again with `riffle savepoint bootstrap`.");
        }
    }
}
