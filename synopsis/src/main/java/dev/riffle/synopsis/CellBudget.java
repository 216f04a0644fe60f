package dev.riffle.synopsis;

import dev.riffle.cell.Coarsening;
import dev.riffle.cell.Family;
import dev.riffle.cell.Nodes;
import dev.riffle.structure.WaterLevel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps the cells of a partition within half its budget. Groups come first, and ranges share what is spare. */
public final class CellBudget {
    // Groups may not take the last tenth, or the index would have no ranges at all.
    private static final double GROUP_LIMIT = 0.9;

    // Further spare cells with `recent`: about what its own take, and two families of some hundred groups at their full
    // reach.
    private static final int TIME_CELLS = 24_000;

    /** A budget at which no family loses a column: 2 / GROUP_LIMIT for each group, and room for the families without groups. */
    public static final String RULE = "10 plus 2.3 for each group of all its `small_groups` and `strata`";

    // A family of many groups opens a range for all of them at once. Were the others to give way at once, most pages
    // would be
    // written again. So each gives up this share of its cells at a time, while it has no more than so many times its
    // due.
    private static final double STEP = 0.003;
    private static final double GRACE = 1.15;

    private CellBudget() {}

    /** Every query reads the cells, so beyond a point they grow much more slowly than the budget.  */
    public static int spare(int budget, boolean hasTimeCells) {
        return Math.min(budget / 2, 15_000 + budget / 32 + (hasTimeCells ? TIME_CELLS : 0));
    }

    public static int count(List<Family> families) {
        int count = 0;
        for (Family family : families) {
            count += family.cells().size();
        }
        return count;
    }

    /** A task passes a multiple above 1, since the whole stream's ranges can be no finer than any task's. */
    public static void fit(List<Family> families, int budget, int multiple) {
        fit(families, budget, multiple, new int[families.size()]);
    }

    /** The same for families that were last written with so many cells. Where there is room, they come down from that in steps. */
    static void fit(List<Family> families, int budget, int multiple, int[] before) {
        int limit = budget / 2;
        int room =
                spare(budget, families.stream().anyMatch(family -> family.spec().ages()));
        int[] groups = families.stream().mapToInt(CellBudget::groups).toArray();
        while (Arrays.stream(groups).sum() > GROUP_LIMIT * limit) {
            int most = IntStream.range(0, groups.length)
                    .filter(family -> !families.get(family).groups().isEmpty())
                    .boxed()
                    .max(Comparator.comparingInt(family -> groups[family]))
                    .orElseThrow();
            families.get(most).dropLastGroupColumn();
            groups[most] = groups(families.get(most));
        }
        for (int family = 0; family < groups.length; family++) {
            // Its groups can never have two cells each, and would all open a new one in each new period.
            if (groups[family] > room) {
                families.get(family).dropRanges();
            }
            Coarsening.fit(families.get(family), Integer.MAX_VALUE, multiple);
        }
        double[] wanted = IntStream.range(0, groups.length)
                .mapToDouble(family -> families.get(family).cells().size() - groups[family])
                .toArray();
        double[] weights = families.stream()
                .mapToDouble(family -> family.spec().cellWeight())
                .toArray();
        double spare =
                (double) multiple * Math.min(room, limit - Arrays.stream(groups).sum());
        double level = WaterLevel.of(wanted, weights, spare);
        double grace = Math.min(GRACE, (limit - Arrays.stream(groups).sum()) / Math.max(1, spare));
        for (int family = 0; family < groups.length; family++) {
            double share = Math.min(wanted[family], level * weights[family]);
            double step = Math.min(grace * share, (1 - STEP) * before[family] - groups[family]);
            Coarsening.fit(families.get(family), groups[family] + (int) Math.max(share, step), multiple);
        }
    }

    private static int groups(Family family) {
        return family.groups().isEmpty() || !family.hasRanges()
                ? Math.min(family.cells().size(), family.groups().isEmpty() ? 1 : Integer.MAX_VALUE)
                : new Nodes(family, 0).size();
    }
}
