package dev.riffle.cli.shell;

import dev.riffle.sql.SqlParser;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.impl.DefaultParser;

/** Tells JLine when an entry is complete, and where the word under the cursor starts. */
final class Entries extends DefaultParser {
    private static final Set<String> WORDS = Set.of("help", "quit", "exit");

    Entries() {
        // A backslash means nothing in SQL, and quotes are left to Riffle's own lexer.
        setEscapeChars(new char[0]);
        setQuoteChars(new char[0]);
    }

    /** Whether the entry is for the shell itself. */
    static boolean isCommand(String entry) {
        return entry.strip().startsWith("\\") || WORDS.contains(words(entry).get(0));
    }

    /** The words of a command, the first in lower case. A semicolon at the end is a habit, and means nothing. */
    static List<String> words(String entry) {
        String[] words = entry.strip().replaceFirst("\\s*;$", "").split("\\s+", -1);
        words[0] = words[0].toLowerCase(Locale.ROOT);
        return List.of(words);
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
        if (context == ParseContext.ACCEPT_LINE && !isCommand(line) && !isEnded(line)) {
            throw new EOFError(-1, -1, "The statement has not ended", ";");
        }
        return super.parse(line, cursor, context);
    }

    @Override
    public boolean isDelimiterChar(CharSequence buffer, int position) {
        return !Character.isLetterOrDigit(buffer.charAt(position)) && "_\\".indexOf(buffer.charAt(position)) < 0;
    }

    /** Only after a semicolon that is in no string or comment would another word start a statement of its own. */
    private static boolean isEnded(String text) {
        List<String> statements = SqlParser.statements(text + "\nnext");
        return statements.get(statements.size() - 1).equals("next");
    }
}
