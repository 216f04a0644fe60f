package dev.riffle.snapshot;

import dev.riffle.cell.CellSketches;
import dev.riffle.cell.Family;
import dev.riffle.cell.FamilySpec;
import dev.riffle.expression.Bounds;
import dev.riffle.expression.Range;
import dev.riffle.synopsis.Layout;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells of one era, for one query. What a plan needs of a family is fetched and made when it is first needed. */
public final class CellIndex {
    /** A query's way to the parts of cells that are not read at first. */
    interface Fetcher {
        /** Does work of which several threads may want the same, one after the other. */
        <T> T inTurn(Object work, Supplier<T> make);

        Family withStatistics(int family);

        CellSketches withSketches(int family, IntPredicate cells);
    }

    /** What the queries of all threads share. The cells must not change any more. */
    record Shared(
            StoredEra stored,
            Map<Integer, CellTree> trees,
            Map<Integer, Set<List<@Nullable Object>>> sampledGroups,
            AtomicReference<TimeProfile> profile) {
        Shared(StoredEra stored) {
            this(stored, new ConcurrentHashMap<>(), new ConcurrentHashMap<>(), new AtomicReference<>());
        }
    }

    private final Shared shared;
    private final Fetcher fetcher;

    CellIndex(Shared shared, Fetcher fetcher) {
        this.shared = shared;
        this.fetcher = fetcher;
    }

    public StoredEra stored() {
        return shared.stored;
    }

    public CellTree tree(int family) {
        CellTree tree = shared.trees.get(family);
        return tree != null ? tree : fetcher.inTurn(family, () -> build(family));
    }

    private CellTree build(int family) {
        CellTree tree = shared.trees.get(family);
        if (tree == null) {
            tree = new CellTree(stored(), fetcher.withStatistics(family), profile(family));
            shared.trees.put(family, tree);
        }
        return tree;
    }

    /** Null unless the family has ranges of a time that another has cells of. */
    private @Nullable TimeProfile profile(int family) {
        int byAge = stored().era().layout().byAge();
        Integer time = stored().era().shape().recent();
        if (time == null
                || family == byAge
                || stored().families().get(family).spec().axes().stream().noneMatch(axis -> axis.column() == time)) {
            return null;
        }
        TimeProfile profile = shared.profile.get();
        if (profile == null) {
            profile = new TimeProfile(fetcher.withStatistics(byAge));
            shared.profile.set(profile);
        }
        return profile;
    }

    /** A threshold that every row within the bounds has at least, from the overall sample or for its age. */
    public double leastThreshold(Bounds bounds) {
        double overall = tree(0).overall().threshold();
        Layout layout = stored().era().layout();
        int byAge = layout.byAge();
        if (byAge < 0) {
            return overall;
        }
        int column = stored().families().get(byAge).spec().axes().get(0).column();
        Range times = bounds.range(column);
        return times.equals(Range.ANY) ? overall : Math.max(overall, tree(byAge).leastThreshold(column, times));
    }

    /** A threshold that every row has at least whose column is in a range, from the families that sample by its size. */
    public double leastThresholdBySize(int column, Range range) {
        List<Family> families = stored().families();
        return IntStream.range(0, families.size())
                .filter(family -> !families.get(family).isDropped()
                        && families.get(family).spec().is(FamilySpec.Trait.BY_SIZE)
                        && families.get(family).spec().tracked().column(0) == column)
                .mapToDouble(family -> tree(family).leastThreshold(column, range))
                .max()
                .orElse(0);
    }

    /** The sketches of a family that has them. Only those of these cells are sure to be there. */
    public CellSketches sketches(int family, IntPredicate cells) {
        return fetcher.withSketches(family, cells);
    }

    /** The values of a family's groups that are not held whole. */
    public Set<List<@Nullable Object>> sampledGroups(int index) {
        Family family = stored().families().get(index);
        return shared.sampledGroups.computeIfAbsent(
                index,
                absent -> family.cells().stream()
                        .filter(cell -> cell.threshold() < 1)
                        .map(cell -> Range.constants(family.groups().stream()
                                .map(column -> family.range(cell.number(), column))
                                .toList()))
                        .collect(Collectors.toSet()));
    }
}
