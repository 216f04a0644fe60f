package dev.riffle.query;

import dev.riffle.QueryInterruptedException;
import dev.riffle.block.BlockInfo;
import dev.riffle.block.Shelf;
import dev.riffle.cell.Cell;
import dev.riffle.cell.ColumnScale;
import dev.riffle.cell.Family;
import dev.riffle.definition.Shape;
import dev.riffle.estimate.Plan;
import dev.riffle.estimate.Reading;
import dev.riffle.estimate.SampleRow;
import dev.riffle.estimate.Slice;
import dev.riffle.format.Region;
import dev.riffle.row.Codes;
import dev.riffle.row.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Reads the sample rows of a plan's cut cells, most useful first, and fetches only the sections that it gets to.
 *
 * <p>A row's priority is its draw over the highest threshold that it has from the structures that concern the question.
 * The rows below any priority are a sample in which those structures keep their proportions and the others cost
 * nothing. Reading always ends before a row, and that row's priority sets the weights, so they stay unbiased.
 */
final class SampleReader {
    private record Candidate(
            Row row, Slice slice, boolean matches, double probability, double useful, boolean outlier) {
        double priority(boolean outliersFirst) {
            return outlier && outliersFirst ? 0 : row.draw() / useful;
        }
    }

    private record Section(int partition, BlockInfo block) {}

    private final Plan plan;
    private final List<PartitionView> views;
    private final List<int[]> usefulFamilies = new ArrayList<>();
    private final List<Map<Integer, Double>> ratesPerUnit = new ArrayList<>();
    private final List<Section> sections = new ArrayList<>();
    private final List<Candidate> candidates = new ArrayList<>();
    private final boolean readsMeasure;
    private int fetched;

    SampleReader(Shape shape, Plan plan, List<PartitionView> views) {
        this.plan = plan;
        this.views = views;
        this.readsMeasure = shape.measures().stream().anyMatch(plan.question().columns()::contains);
        for (int index = 0; index < views.size(); index++) {
            int partition = index;
            List<ColumnScale> scales =
                    Region.scales(views.get(partition).stored().era().shape());
            List<Family> families = views.get(partition).stored().families();
            // The overall and workload families divide rows by no column, and serve any question.
            usefulFamilies.add(IntStream.range(0, families.size())
                    .filter(family -> families.get(family).spec().shelf() == Shelf.TOTALS
                            || plan.question().concerns(families.get(family)))
                    .toArray());
            ratesPerUnit.add(ratesPerUnit(families));
            List<Region> regions = plan.choices().get(partition).cut().stream()
                    .filter(Objects::nonNull)
                    .map(slice -> Region.of(scales, slice))
                    .toList();
            for (BlockInfo block : views.get(partition).rowBlocks()) {
                if (regions.stream().anyMatch(Region.of(block)::overlaps)) {
                    sections.add(new Section(partition, block));
                }
            }
        }
        sections.sort(Comparator.comparingDouble(section -> section.block.lowestRank()));
    }

    int fetchedBlocks() {
        return fetched;
    }

    long fetchedBytes() {
        return sections.stream()
                .limit(fetched)
                .mapToLong(section -> section.block.bytes())
                .sum();
    }

    /** Reads at most this many rows, and stops before the last of this many matches that are not outliers. */
    Reading read(long maxRows, long maxMatches) {
        if (maxRows == Long.MAX_VALUE && maxMatches == Long.MAX_VALUE) {
            fetchUpTo(Double.POSITIVE_INFINITY);
            return readAll();
        }
        fetchUpTo(0);
        boolean outliersFirst =
                readsMeasure && candidates.stream().filter(Candidate::outlier).count() <= maxRows / 2;
        while (true) {
            // A row in a block that is not yet fetched has at least this priority.
            double frontier =
                    fetched < sections.size() ? sections.get(fetched).block.lowestRank() : Double.POSITIVE_INFINITY;
            candidates.sort(Comparator.comparingDouble(candidate -> candidate.priority(outliersFirst)));
            long matches = 0;
            for (int read = 0;
                    read < candidates.size() && candidates.get(read).priority(outliersFirst) < frontier;
                    read++) {
                Candidate next = candidates.get(read);
                matches += next.matches && next.priority(outliersFirst) > 0 ? 1 : 0;
                if (read == maxRows || matches == maxMatches) {
                    return stoppedAt(read, outliersFirst, read < maxRows);
                }
            }
            if (fetched == sections.size()) {
                return readAll();
            }
            fetchUpTo(Math.max(2 * frontier, Math.min(1e-3, 1e3 * frontier)));
        }
    }

    private Reading stoppedAt(int end, boolean outliersFirst, boolean onMatch) {
        Candidate stop = candidates.get(end);
        double depth = stop.priority(outliersFirst);
        List<Candidate> read = candidates.subList(0, end).stream()
                .filter(candidate -> candidate.priority(outliersFirst) < depth)
                .toList();
        boolean equalProbabilities = views.size() == 1 && usefulFamilies.get(0).length == 1 && depth < 1;
        return new Reading(
                weigh(read, depth, outliersFirst),
                onMatch ? Reading.End.MATCHES : Reading.End.ROWS,
                depth,
                outliersFirst,
                onMatch && equalProbabilities ? new SampleRow(stop.row, 1, stop.slice, true) : null);
    }

    private Reading readAll() {
        double depth = Double.POSITIVE_INFINITY;
        return new Reading(weigh(candidates, depth, true), Reading.End.ALL, depth, true, null);
    }

    private static List<SampleRow> weigh(List<Candidate> read, double depth, boolean outliersFirst) {
        List<SampleRow> rows = new ArrayList<>(read.size());
        for (Candidate candidate : read) {
            double probability =
                    candidate.outlier && outliersFirst ? 1 : Math.min(candidate.probability, depth * candidate.useful);
            rows.add(new SampleRow(candidate.row, 1 / probability, candidate.slice, candidate.matches));
        }
        return rows;
    }

    private void fetchUpTo(double rank) {
        Map<Integer, List<BlockInfo>> batches = new TreeMap<>();
        for (; fetched < sections.size() && sections.get(fetched).block.lowestRank() <= rank; fetched++) {
            Section section = sections.get(fetched);
            batches.computeIfAbsent(section.partition, partition -> new ArrayList<>())
                    .add(section.block);
        }
        batches.forEach(
                (partition, blocks) -> views.get(partition).rows(blocks).forEach(held -> collect(partition, held)));
    }

    private void collect(int partition, PartitionView.HeldRows held) {
        Plan.Choice choice = plan.choices().get(partition);
        for (int place = 0; place < held.rows.size(); place++) {
            QueryInterruptedException.check();
            Slice slice = choice.cut().get(held.cells[choice.family()][place]);
            if (slice == null) {
                continue;
            }
            double useful = 0;
            for (int family : usefulFamilies.get(partition)) {
                useful = Math.max(
                        useful,
                        views.get(partition)
                                .cell(family, held.cells[family][place])
                                .threshold());
            }
            Row row = held.rows.get(place);
            if (held.outliers.get(place)) {
                useful = Math.max(useful, bySize(partition, row));
            }
            candidates.add(new Candidate(
                    row,
                    slice,
                    plan.question().where().test(row),
                    held.probabilities[place],
                    useful,
                    held.outliers.get(place)));
        }
    }

    // Thresholds end at 1, so they understate the largest values. When not all outliers fit, those must come first.
    private double bySize(int partition, Row row) {
        double rate = 0;
        for (Map.Entry<Integer, Double> measure : ratesPerUnit.get(partition).entrySet()) {
            int column = measure.getKey();
            double size =
                    row.isNull(column) ? 0 : Math.abs(Codes.number(row.schema().type(column), row.code(column)));
            rate = size * measure.getValue() > rate ? size * measure.getValue() : rate;
        }
        return rate;
    }

    /** For each measure that the question reads, the rate at which a value of 1 is as useful as an overall row. */
    private Map<Integer, Double> ratesPerUnit(List<Family> families) {
        Cell overall = families.get(0).cells().iterator().next();
        Map<Integer, Double> rates = new TreeMap<>();
        for (Family bands : families) {
            if (bands.spec().shelf() == Shelf.OUTLIERS && plan.question().concerns(bands)) {
                double size = bands.cells().stream()
                        .mapToDouble(
                                cell -> cell.rows() * cell.stats().moments(0).rootMeanSquare())
                        .sum();
                rates.put(bands.spec().tracked().column(0), size > 0 ? overall.threshold() * overall.rows() / size : 0);
            }
        }
        return rates;
    }
}
