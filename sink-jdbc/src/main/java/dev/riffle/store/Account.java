package dev.riffle.store;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The account of a snapshot's input: how far each source was read, and what was rejected or lost on the way.
 *
 * @param positions by the name of their source
 * @param rejections the latest {@link #MAX_REJECTIONS}, the oldest first
 * @param gaps one for each source that has any, in the order of their names
 */
public record Account(Map<String, Position> positions, long rowsRejected, List<Rejection> rejections, List<Gap> gaps)
        implements Serializable {
    public static final int MAX_REJECTIONS = 100;
    public static final Account EMPTY = new Account(Map.of(), 0, List.of(), List.of());

    public Account {
        positions = Map.copyOf(positions);
        rejections =
                List.copyOf(rejections.subList(Math.max(0, rejections.size() - MAX_REJECTIONS), rejections.size()));
        gaps = List.copyOf(gaps.stream()
                .collect(Collectors.toMap(Gap::source, gap -> gap, Gap::plus, TreeMap::new))
                .values());
    }

    public static Account of(Collection<Position> positions, long rowsRejected, List<Rejection> rejections) {
        return new Account(
                positions.stream().collect(Collectors.toMap(Position::source, position -> position)),
                rowsRejected,
                rejections,
                List.of());
    }

    public Account plusGaps(List<Gap> more) {
        return new Account(
                positions,
                rowsRejected,
                rejections,
                Stream.concat(gaps.stream(), more.stream()).toList());
    }

    /** This account with a later one. Several tasks may report on one source, and the furthest position counts. */
    public Account plus(Account later) {
        Map<String, Position> allPositions = new HashMap<>(positions);
        later.positions.forEach((source, position) ->
                allPositions.merge(source, position, (one, other) -> other.next() >= one.next() ? other : one));
        List<Rejection> allRejections = new ArrayList<>(rejections);
        allRejections.addAll(later.rejections);
        return new Account(allPositions, rowsRejected + later.rowsRejected, allRejections, gaps).plusGaps(later.gaps);
    }

    public void write(ByteWriter out) {
        out.count(positions.size());
        for (Position position : new TreeMap<>(positions).values()) {
            out.text(StoredText.escape(position.source()));
            out.signed(position.next());
            out.text(StoredText.escape(position.fingerprint()));
        }
        out.signed(rowsRejected);
        out.count(rejections.size());
        for (Rejection rejection : rejections) {
            out.text(StoredText.escape(rejection.source()));
            out.signed(rejection.position());
            out.text(StoredText.escape(rejection.reason()));
            out.text(StoredText.escape(rejection.excerpt()));
        }
        out.count(gaps.size());
        for (Gap gap : gaps) {
            out.text(StoredText.escape(gap.source()));
            out.signed(gap.first());
            out.signed(gap.last());
            out.signed(gap.offsets());
        }
    }

    public static Account read(ByteReader in) {
        List<Position> positions = new ArrayList<>();
        for (int left = in.length(); left > 0; left--) {
            positions.add(new Position(text(in), in.signed(), text(in)));
        }
        long rowsRejected = in.signed();
        List<Rejection> rejections = new ArrayList<>();
        for (int left = in.length(); left > 0; left--) {
            rejections.add(new Rejection(text(in), in.signed(), text(in), text(in)));
        }
        List<Gap> gaps = new ArrayList<>();
        for (int left = in.length(); left > 0; left--) {
            gaps.add(new Gap(text(in), in.signed(), in.signed(), in.signed()));
        }
        return of(positions, rowsRejected, rejections).plusGaps(gaps);
    }

    private static String text(ByteReader in) {
        return StoredText.unescape(in.text());
    }
}
