package dev.riffle.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Expands the elements of GROUP BY, with ROLLUP and CUBE, into the sets that they stand for. */
final class GroupingSets {
    private GroupingSets() {}

    static void checkCount(long sets) {
        Limits.check(sets, Limits.MAX_GROUPING_SETS, "grouping sets");
    }

    static List<List<Term>> product(List<Term> elements) {
        List<List<Term>> sets = List.of(List.of());
        for (Term element : elements) {
            sets = cross(sets, expand(element));
        }
        return sets;
    }

    private static List<List<Term>> cross(List<List<Term>> firsts, List<List<Term>> seconds) {
        checkCount((long) firsts.size() * seconds.size());
        List<List<Term>> sets = new ArrayList<>();
        for (List<Term> first : firsts) {
            for (List<Term> second : seconds) {
                Limits.check(first.size() + second.size(), Limits.MAX_KEYS, "GROUP BY keys");
                sets.add(Stream.concat(first.stream(), second.stream()).toList());
            }
        }
        return sets;
    }

    private static List<List<Term>> expand(Term element) {
        if (!(element instanceof Term.Invocation call
                && Set.of("ROLLUP", "CUBE").contains(call.name()))) {
            return List.of(members(element));
        }
        call.checkPlain();
        Functions.checkCount(call.name(), call.arguments().size(), 1, Limits.MAX_KEYS);
        List<List<Term>> sets = List.of(List.of());
        if (call.name().equals("CUBE")) {
            for (Term argument : call.arguments()) {
                sets = cross(sets, List.of(members(argument), List.of()));
            }
            return sets;
        }
        sets = new ArrayList<>(sets);
        for (Term argument : call.arguments()) {
            sets.addAll(0, cross(List.of(sets.get(0)), List.of(members(argument))));
        }
        return sets;
    }

    private static List<Term> members(Term element) {
        return element instanceof Term.Operation row && row.operator() == Term.Operator.ROW
                ? row.operands()
                : List.of(element);
    }
}
