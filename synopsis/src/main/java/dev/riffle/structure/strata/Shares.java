package dev.riffle.structure.strata;

import dev.riffle.definition.Allocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The share of the sample that each stratum gets. Shares sum to 1. */
public final class Shares {
    private Shares() {}

    public static double[] of(Allocation allocation, List<Group> strata) {
        return switch (allocation) {
            case FLAT -> flat(strata, Weight.RSD);
            case HIERARCHICAL -> hierarchical(strata, Weight.RSD);
            case CONGRESSIONAL -> hierarchical(strata, Weight.CONGRESS);
            // A stratum that has been constant so far may not stay so, and its threshold could not come back up.
            case HYBRID -> normalise(larger(hierarchical(strata, Weight.RSD), flat(strata, Weight.CONGRESS)));
        };
    }

    static double[] flat(List<Group> strata, Weight weight) {
        return weigh(strata, weight, false);
    }

    /** Each stratum's largest share under any grouping by some of the columns, scaled back to fit. */
    static double[] hierarchical(List<Group> strata, Weight weight) {
        double[] largest = flat(strata, weight);
        int allColumns = strata.isEmpty() ? 0 : (1 << strata.get(0).values().size()) - 1;
        for (int grouping = 0; grouping < allColumns; grouping++) {
            largest = larger(largest, under(grouping, strata, weight));
        }
        return normalise(largest);
    }

    private static double[] under(int grouping, List<Group> strata, Weight weight) {
        Map<List<@Nullable Object>, Group> groups = new LinkedHashMap<>();
        Map<List<@Nullable Object>, List<Integer>> members = new LinkedHashMap<>();
        for (int stratum = 0; stratum < strata.size(); stratum++) {
            Group group = strata.get(stratum).under(grouping);
            groups.merge(group.values(), group, Group::plus);
            members.computeIfAbsent(group.values(), values -> new ArrayList<>()).add(stratum);
        }
        double[] groupShares = weigh(groups.values(), weight, false);
        double[] shares = new double[strata.size()];
        int group = 0;
        for (List<Integer> subgroups : members.values()) {
            double[] parts = weigh(subgroups.stream().map(strata::get).toList(), weight, true);
            for (int i = 0; i < parts.length; i++) {
                shares[subgroups.get(i)] = groupShares[group] * parts[i];
            }
            group++;
        }
        return shares;
    }

    private static double[] weigh(Collection<Group> groups, Weight weight, boolean areSubgroups) {
        return normalise(groups.stream()
                .mapToDouble(group -> weight.of(group, areSubgroups))
                .toArray());
    }

    private static double[] larger(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> Math.max(first[i], second[i]))
                .toArray();
    }

    private static double[] normalise(double[] weights) {
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights)
                .map(weight -> total > 0 ? weight / total : 1.0 / weights.length)
                .toArray();
    }
}
