package dev.riffle.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Cut cells that are calibrated together: a regression estimator with the cells' exact totals as the auxiliary.
 *
 * <p>For a group, the estimate is β X + Σ w (y I − β x). X is the cells' known total of x, which is the summed value y
 * itself where the cells know its sum, and else 1. Any β leaves this unbiased as long as it does not depend on the row
 * that it is applied to, so each row gets the β fitted to the others. With β = 0 it is the Horvitz–Thompson sum.
 */
final class Pool {
    // Where ranges alone cut the cells, their geometry counts for this many sample rows.
    private static final double GEOMETRY_ROWS = 20;
    // Below this share of matches calibration gains nothing, and would make every row a residual of every group.
    private static final double WORTHWHILE = 0.1;

    /** Sums over one group's matching rows, each weighted by its part in the variance. */
    private static final class Matches {
        final List<Integer> members = new ArrayList<>();
        double xx;
        double xy;
    }

    private record Member(
            int row,
            double weight,
            double share,
            double x,
            double y,
            @Nullable OutputGroup group) {
        double influence() {
            return weight * (weight - 1) * x;
        }
    }

    private final boolean geometric;
    private final boolean knowsTotal;
    private final List<Member> members = new ArrayList<>();
    private final Map<OutputGroup, Matches> matches = new HashMap<>();
    private double expectedXx;
    private double expectedTotal;
    private double expectedRows;

    Pool(boolean geometric, boolean knowsTotal) {
        this.geometric = geometric;
        this.knowsTotal = knowsTotal;
    }

    /** Adds a cell by its rows that are not certain to be read, and their total of x. */
    void addCell(double share, double rows, double total) {
        expectedRows += share * rows;
        expectedTotal += share * total;
    }

    void addRow(int row, double weight, double share, double y, @Nullable OutputGroup group) {
        Member member = new Member(row, weight, share, knowsTotal ? y : 1, y, group);
        expectedXx += member.influence() * member.x * share;
        if (group != null) {
            Matches own = matches.computeIfAbsent(group, key -> new Matches());
            own.members.add(members.size());
            own.xx += member.influence() * member.x;
            own.xy += member.influence() * y;
        }
        members.add(member);
    }

    Set<OutputGroup> groups() {
        return matches.keySet();
    }

    boolean isGeometric() {
        return geometric;
    }

    void addTo(Total total, OutputGroup group) {
        Matches own = matches.getOrDefault(group, new Matches());
        if (!geometric && !(own.xx > WORTHWHILE / 2 * expectedXx)) {
            own.members.stream()
                    .map(members::get)
                    .forEach(member -> total.addRow(member.row, member.weight, member.y, 0, true));
            return;
        }
        double rate = rate(own.xx, expectedXx, members.size());
        total.addModel(
                rate * slope(own.xy, own.xx, own.members.size()) * expectedTotal, rate * expectedRows, knowsTotal);
        for (Member member : members) {
            boolean isOwn = group.equals(member.group);
            double xx = own.xx - (isOwn ? member.influence() * member.x : 0);
            double xy = own.xy - (isOwn ? member.influence() * member.y : 0);
            double others = rate(xx, expectedXx - member.influence() * member.x * member.share, members.size() - 1)
                    * slope(xy, xx, own.members.size() - (isOwn ? 1 : 0));
            total.addRow(member.row, member.weight, member.y, others * member.share * member.x, isOwn);
        }
    }

    // How many times the geometric share really matches: pulled towards 1 by geometry, and else towards 0.
    private double rate(double matchedXx, double expected, int rows) {
        if (rows <= 0 || !(expected > 1e-9 * expectedXx) || expected == Double.POSITIVE_INFINITY) {
            return geometric ? 1 : 0;
        }
        double observed = Math.max(0, matchedXx) / expected;
        return geometric
                ? (observed * rows + GEOMETRY_ROWS) / (rows + GEOMETRY_ROWS)
                : Math.max(0, observed * rows / (rows + 1) - WORTHWHILE) / (1 - WORTHWHILE);
    }

    private double slope(double xy, double xx, int rows) {
        return knowsTotal ? 1 : rows > 0 && xx > 0 ? xy / xx : 0;
    }
}
