package dev.riffle.cell;

import dev.riffle.block.ByteReader;
import dev.riffle.block.ByteWriter;
import dev.riffle.row.Codes;
import dev.riffle.row.Columns;
import dev.riffle.row.RowSizes;
import dev.riffle.row.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers the values of one group column, so that a cell's key is all longs. NULL is 0. */
final class ValueTable {
    private final Type type;
    private final KeyTable codes = new KeyTable(1);
    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private long characters;

    ValueTable(Type type) {
        this.type = type;
    }

    /** With NULL, whether or not it has come. */
    int size() {
        return 1 + codes.size() + texts.size();
    }

    /** The {@linkplain RowSizes#bulk bulk} of so many values of its mean length. */
    long bulk(int values) {
        int count = texts.size();
        return count == 0 ? 0 : RowSizes.bulk(1, count, characters) * values / count;
    }

    boolean holdsTexts() {
        return Codes.isText(type);
    }

    /** Numbers so many codes from a place on. Returns false if one is new, and none is to be added. */
    boolean number(Columns.Vector column, int from, int count, boolean add, KeyTable.Room room, long[] out) {
        int present = 0;
        if (column.nulls() == null) {
            System.arraycopy(column.codes(), from, out, 0, count);
            present = count;
        } else {
            for (int i = 0; i < count; i++) {
                out[present] = column.codes()[from + i];
                present += column.isNull(from + i) ? 0 : 1;
            }
        }
        if (!codes.number(new long[][] {out}, present, add, room.longs(), room.ints(), 0)) {
            return false;
        }
        for (int i = 0, next = 0; i < count; i++) {
            out[i] = column.isNull(from + i) ? 0 : 1L + room.ints()[next++];
        }
        return true;
    }

    void reserve(int more) {
        if (!holdsTexts()) {
            codes.reserve(more);
        }
    }

    /** Gives -1 if the text is new and is not to be added. */
    int number(String text, boolean add) {
        Integer known = numbers.get(text);
        if (known != null || !add) {
            return known == null ? -1 : known;
        }
        texts.add(text);
        characters += text.length();
        numbers.put(text, texts.size());
        return texts.size();
    }

    /** The same for the value that has a number in another table. */
    int number(ValueTable other, int number, boolean add) {
        if (number == 0 || holdsTexts()) {
            return number == 0 ? 0 : number(other.text(number), add);
        }
        int found = add ? codes.add(other.codes.words, number - 1) : codes.find(other.codes.words, number - 1);
        return found < 0 ? -1 : 1 + found;
    }

    /** Replaces the first so many of these numbers, which are another table's, by its own for the same values. */
    @SuppressWarnings("ReferenceEquality") // A table has no other equality.
    void adopt(ValueTable other, long[] numbers, int count) {
        if (other == this) {
            return;
        }
        long[] values = new long[count];
        boolean[] nulls = new boolean[count];
        for (int i = 0; i < count; i++) {
            nulls[i] = numbers[i] == 0;
            if (!nulls[i] && holdsTexts()) {
                numbers[i] = number(other.text((int) numbers[i]), true);
            } else if (!nulls[i]) {
                values[i] = other.code((int) numbers[i]);
            }
        }
        if (!holdsTexts()) {
            number(new Columns.Vector(values, nulls, List.of()), 0, count, true, new KeyTable.Room(), numbers);
        }
    }

    @Nullable
    Object value(int number) {
        return number == 0 ? null : holdsTexts() ? Codes.decode(type, text(number)) : Codes.decode(type, code(number));
    }

    /** The same for a value in every table. */
    long hash(int number) {
        return number == 0 ? 0 : holdsTexts() ? text(number).hashCode() : code(number);
    }

    /** For each number, the place of its value among all in order. NULL is the first. */
    int[] ranks() {
        int[] ranks = new int[size()];
        List<String> inOrder = texts.stream().sorted().toList();
        for (int rank = 0; rank < inOrder.size(); rank++) {
            ranks[number(inOrder.get(rank), false)] = 1 + rank;
        }
        long[] sorted = Arrays.copyOf(codes.words, codes.size());
        Arrays.sort(sorted);
        for (int rank = 0; rank < sorted.length; rank++) {
            ranks[1 + codes.find(sorted, rank)] = 1 + rank;
        }
        return ranks;
    }

    void write(ByteWriter out, int number) {
        out.flag(number != 0);
        if (number != 0 && holdsTexts()) {
            out.text(text(number));
        } else if (number != 0) {
            out.signed(code(number));
        }
    }

    int read(ByteReader in) {
        if (!in.flag()) {
            return 0;
        }
        return holdsTexts() ? number(in.text(), true) : 1 + codes.add(new long[] {in.signed()}, 0);
    }

    private String text(int number) {
        return texts.get(number - 1);
    }

    private long code(int number) {
        return codes.get(number - 1, 0);
    }
}
