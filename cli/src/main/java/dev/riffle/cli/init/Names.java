package dev.riffle.cli.init;

import dev.riffle.InvalidInputException;
import dev.riffle.row.Column;
import dev.riffle.row.Schema;
import dev.riffle.row.Type;
import dev.riffle.sql.SqlParser;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Makes names that SQL takes without quotes, and reads what a name says of its column. */
final class Names {
    private static final int MAX_LENGTH = 55;
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z_]\\w{0,54}");
    private static final Pattern CONSTANT = Pattern.compile("(?i)true|false|null|now|current_\\w+|localtime(stamp)?");
    private static final Pattern CODE =
            Pattern.compile("(.*_)?(zip|zipcode|postcode|postal|phone|telephone|isbn|iban|ssn)(_code|_number|_no)?");
    private static final Pattern IDENTIFIER = Pattern.compile(
            "(id|pk)_.*|.*(key|code)|(.*_)?(id|pk|sk|uuid|guid|no|nr|num|number|sku|ean|ref|index|seq|offset|port|version)"
                    + "|.*(user|order|cust|customer|product|item|session|account|row|movie|device)id");
    private static final Pattern CATEGORY =
            Pattern.compile("(.*_)?(year|quarter|month|week|day|weekday|hour|status|type|class|category|flag)");
    private static final Pattern COORDINATE = Pattern.compile("(.*_)?(lat|latitude|lon|lng|longitude)");
    private static final Pattern TIME =
            Pattern.compile("(.*_)?(ts|time|timestamp|datetime|date|epoch|created|updated)(_.*)?|(.*_)?(at|on)");
    private static final Pattern DAY = Pattern.compile("(.*_)?(date|day|birthday|dob)|date_.*|.*_on");

    private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    /** A name that differs from all that this has given before. */
    String column(String heading) {
        String base = plain(heading, "column");
        String name = base;
        for (int number = 2; !taken.add(name); number++) {
            name = base + "_" + number;
        }
        return name;
    }

    static String plain(String text, String otherwise) {
        String name = text;
        if (!PLAIN.matcher(name).matches()) {
            name = Normalizer.normalize(name.toLowerCase(Locale.ROOT).replace("ß", "ss"), Normalizer.Form.NFKD)
                    .replaceAll("\\p{M}", "")
                    .replaceAll("[^a-z0-9]+", "_")
                    .replaceAll("^_|_$", "");
            name = name.substring(0, Math.min(name.length(), MAX_LENGTH - 7));
            name = name.isEmpty() ? otherwise : Character.isDigit(name.charAt(0)) ? otherwise + "_" + name : name;
        }
        return needsQuotes(name) ? name + "_" : name;
    }

    private static boolean needsQuotes(String name) {
        try {
            SqlParser.workloadFilter(
                    "SELECT " + name + ", SUM(" + name + ") FROM " + name + " WHERE " + name + " > 0 GROUP BY " + name,
                    name,
                    new Schema(List.of(new Column(name, Type.LONG))));
            return CONSTANT.matcher(name).matches();
        } catch (InvalidInputException e) {
            return true;
        }
    }

    /** Digits that may start with a zero further on, though none of the first records' does. */
    static boolean isCode(String name) {
        return says(CODE, name);
    }

    static boolean isIdentifier(String name) {
        return says(IDENTIFIER, name) || isCode(name);
    }

    static boolean isCategory(String name) {
        return says(CATEGORY, name) && !name.contains("per_");
    }

    static boolean isCoordinate(String name) {
        return says(COORDINATE, name);
    }

    static boolean isTime(String name) {
        return says(TIME, name);
    }

    static boolean isDay(String name) {
        return says(DAY, name);
    }

    private static boolean says(Pattern pattern, String name) {
        String words = name.replaceAll("(?<=[a-z\\d])(?=[A-Z])", "_").replaceFirst("_$", "");
        return pattern.matcher(words.toLowerCase(Locale.ROOT)).matches();
    }
}
