package dev.riffle.structure.strata;

import dev.riffle.cell.Family;
import dev.riffle.cell.Moments;
import dev.riffle.cell.MomentsTable;
import dev.riffle.cell.Nodes;
import java.util.Arrays;
import java.util.List;

/** Many numbered {@link Group}s in flat arrays. */
public final class Groups {
    private final long[] rows;
    private final MomentsTable moments;

    private Groups(long[] rows, int measures) {
        this.rows = rows;
        this.moments = new MomentsTable(measures, rows.length);
    }

    /** The strata of a family, given as its nodes without axes. */
    public static Groups of(Family family, Nodes strata) {
        Groups groups = new Groups(strata.rows(), family.spec().tracked().measures());
        for (int cell = 0; cell < family.cells().size(); cell++) {
            for (int measure = 0; measure < groups.moments.measures(); measure++) {
                groups.moments.add(strata.of(cell), measure, family.cells().moments(cell, measure));
            }
        }
        return groups;
    }

    /** There must be one at least. */
    public static Groups of(List<Group> all) {
        Groups groups = new Groups(
                all.stream().mapToLong(Group::rows).toArray(),
                all.get(0).measures().size());
        for (int group = 0; group < all.size(); group++) {
            for (int measure = 0; measure < groups.moments.measures(); measure++) {
                groups.moments.add(group, measure, all.get(group).measures().get(measure));
            }
        }
        return groups;
    }

    public int size() {
        return rows.length;
    }

    public Group get(int group) {
        Moments[] measures = new Moments[moments.measures()];
        for (int measure = 0; measure < measures.length; measure++) {
            measures[measure] = moments.get(group, measure);
        }
        return new Group(rows[group], Arrays.asList(measures));
    }

    double[] rows() {
        return Arrays.stream(rows).asDoubleStream().toArray();
    }

    /** The larger groups that these make, given the number of the one that each is in. */
    Groups under(int[] parents) {
        Groups larger = new Groups(new long[Arrays.stream(parents).max().orElse(-1) + 1], moments.measures());
        for (int group = 0; group < rows.length; group++) {
            larger.rows[parents[group]] += rows[group];
            larger.moments.add(parents[group], moments, group);
        }
        return larger;
    }
}
