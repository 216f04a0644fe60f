package dev.riffle.describe;

import dev.riffle.answer.Sample;
import dev.riffle.block.Snapshot;
import dev.riffle.row.Row;
import dev.riffle.snapshot.AttendanceWarnings;
import dev.riffle.snapshot.DoubtWarnings;
import dev.riffle.snapshot.EraView;
import dev.riffle.snapshot.HeldRows;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The held rows of every era of every partition, each weighted by its own era's thresholds. All blocks are fetched at
 * the start, so that a slow consumer cannot outlive the snapshot, and decoded one at a time, so that they stay small.
 */
public final class WeightedRows extends AbstractCollection<Sample.Weighted> {
    private final List<Supplier<Iterator<Sample.Weighted>>> blocks;
    private final int size;

    private WeightedRows(List<EraView> views) {
        blocks = views.stream()
                .flatMap(view -> view.fetchAll().stream()
                        .<Supplier<Iterator<Sample.Weighted>>>map(block -> () -> weigh(view, block.get())))
                .toList();
        size = Math.toIntExact(
                views.stream().mapToLong(view -> view.header().rowsStored()).sum());
    }

    public static Sample sample(Snapshot snapshot, List<EraView> views) {
        List<String> warnings = new ArrayList<>(DoubtWarnings.of(snapshot));
        warnings.addAll(AttendanceWarnings.of(snapshot));
        views.stream()
                .flatMap(view -> view.stored().era().unrecorded().stream())
                .distinct()
                .sorted()
                .forEach(column ->
                        warnings.add("The column " + snapshot.shape().schema().name(column)
                                + " was added after some of these rows came, and is NULL in them"));
        long misfits = views.stream().mapToLong(view -> view.stored().misfits()).sum();
        if (misfits > 0) {
            warnings.add(DoubtWarnings.ofMisfits(misfits));
        }
        return new Sample(snapshot.shape().schema(), snapshot.number(), new WeightedRows(views), List.copyOf(warnings));
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Iterator<Sample.Weighted> iterator() {
        Iterator<Supplier<Iterator<Sample.Weighted>>> unread = blocks.iterator();
        return new Iterator<>() {
            private Iterator<Sample.Weighted> block = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!block.hasNext() && unread.hasNext()) {
                    block = unread.next().get();
                }
                return block.hasNext();
            }

            @Override
            public Sample.Weighted next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return block.next();
            }
        };
    }

    private static Iterator<Sample.Weighted> weigh(EraView view, HeldRows held) {
        int[] places = held.places();
        double[] weights = held.weights(view);
        return IntStream.range(0, places.length)
                .mapToObj(row -> new Sample.Weighted(values(held.rows.row(places[row])), weights[row]))
                .iterator();
    }

    private static List<@Nullable Object> values(Row row) {
        return IntStream.range(0, row.schema().size())
                .<@Nullable Object>mapToObj(row::value)
                .toList();
    }
}
