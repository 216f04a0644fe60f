package dev.riffle.jobs.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the ledger makes of Debezium's events. */
class ChangesTest {
    private static final Pattern EVENT = Pattern.compile("(\\w)(\\d*)(\\w*)@(\\d+)(?:/(\\d+))?");

    /** From such as u1a@30/5: the operation, the row's id and s, PostgreSQL's position, and the time if it is not 0. */
    private static String postgres(String shorthand) {
        Matcher parts = EVENT.matcher(shorthand);
        assertThat(parts.matches()).isTrue();
        String row = "{id: " + parts.group(2) + ", s: '" + parts.group(3) + "', n: 0}";
        String image = parts.group(1).equals("t")
                ? ""
                : parts.group(1).equals("d") ? "before: " + row + ", " : "after: " + row + ", ";
        return "{" + image + "op: '" + parts.group(1)
                + "', source: {connector: 'postgresql', table: 't', sequence: '[null]', lsn: " + parts.group(4)
                + ", ts_ms: " + parts.group(5) + "}}";
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            an update needs no old row          | c1a@10 u1b@20                       | (1, b, 0)           | 0
            a delete needs only the key         | c1a@10 c2a@11 d1@20                 | (2, a, 0)           | 0
            a resent stretch                    | c1a@10 u1b@20 c1a@10 u1b@20         | (1, b, 0)           | 2
            half of a resent stretch            | c1a@10 u1b@20 u1c@30 c1a@10 u1b@20  | (1, c, 0)           | 2
            a deleted row stays deleted         | c1a@10 d1@20 c1a@10                 |                     | 1
            an old delete spares a new row      | c1a@10 d1@20 c1b@30 d1@20           | (1, b, 0)           | 1
            a second snapshot                   | r1a@10 u1b@20 r1b@30 r2a@30         | (1, b, 0) (2, a, 0) | 0
            a resent snapshot                   | r1a@10 r1b@30 r1a@10                | (1, b, 0)           | 1
            a snapshot keeps the last change's place | c1a@10 u1b@20 r1b@30 c1a@10    | (1, b, 0)           | 1
            a transaction open during a snapshot | r1a@30 u1b@25                      | (1, b, 0)           | 0
            changes at one position             | c1a@10 u1b@10 u1c@10                | (1, c, 0)           | 0
            a new log with lower positions      | c1a@900/1 u1b@5/2 u1c@6/3 u1b@5/2   | (1, c, 0)           | 1
            a compacted topic                   | u1b@20 d2@30                        | (1, b, 0)           | 0
            a truncate                          | c1a@10 t@20 c2a@30                  | (2, a, 0)           | 0
            a truncate that comes late          | c1a@10 c2a@30 r3a@25 t@20           | (2, a, 0) (3, a, 0) | 0
            a truncate that comes early         | t@20 c1a@10 c2a@30 r3a@5            | (2, a, 0)           | 2
            a resent truncate                   | c1a@10 t@20 c2a@30 c1a@10 t@20      | (2, a, 0)           | 1
            two truncates out of order          | t@40 c1a@30 t@20 c2a@30 c3a@50      | (3, a, 0)           | 2
            a truncate in a new log             | c1a@900/1 t@5/2                     | TRUNCATED           | 0
            """)
    void followsTheLogWhateverTheOrderOfArrival(String name, String events, String outcome, int repeats) {
        LedgerRig rig = LedgerRig.of();
        int partition = 0;
        for (String event : events.split(" ", -1)) {
            rig.send(partition++, 0, null, postgres(event));
        }
        assertThat(rig.outcome()).isEqualTo(outcome == null ? "" : outcome);
        assertThat(rig.repeats).isEqualTo(repeats);
        assertThat(rig.rejections).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            file: 'bin.000009', pos: 900, row: 4              | file: 'bin.000010', pos: 4, row: 0
            commit_lsn: '00000027:00000758:0005'              | commit_lsn: '00000028:00000010:0001'
            scn: '2868546'                                    | scn: '2868550'
            lsn: null, sequence: '[null,\\'700\\']'           | lsn: 800
            """)
    void knowsThePositionsOfEachDatabase(String earlier, String later) {
        String first = "{op: 'r', after: {id: 1, s: 'a', n: 1}, source: {" + earlier + "}}";
        LedgerRig rig =
                LedgerRig.of().send(first, "{op: 'u', after: {id: 1, s: 'b', n: 2}, source: {" + later + "}}", first);
        assertThat(rig.outcome()).isEqualTo("(1, b, 2)");
        assertThat(rig.repeats).isEqualTo(1);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a column's default in a delete | {op: 'd', before: {id: 1, s: 'new', n: 0}}                         |                       |
            a row of nulls                 | {op: 'u', before: {id: 1, s: null, n: null}, after: {id: 1, s: null, n: null}} | (1, null, null) |
            a changed key                  | {op: 'u', before: {id: 1, s: 'a', n: 5}, after: {id: 2, s: 'a', n: 5}} | (2, a, 5)          |
            an unchanged large value       | {op: 'u', after: {id: 1, s: '~', n: 6}}                            | (1, a, 6)             |
            a large value never seen       | {op: 'u', after: {id: 2, s: '~', n: 6}}                            | (1, a, 5) REJECTED    | placeholder
            a bad value                    | {op: 'u', after: {n: 'x', s: 'a', id: 1}}                          | REJECTED              | not a number
            a bad value in a delete        | {op: 'd', before: {n: 'x', id: 1}}                                 |                       |
            a delete without its key       | {op: 'd', before: {id: null, s: 'a'}}                              | (1, a, 5) REJECTED    | primary key
            no event                       | {op: 'd', bef                                                      | (1, a, 5) REJECTED    | not valid JSON
            a renamed column               | {op: 'u', after: {id: 1, s: 'a', m: 5}}                            | (1, a, null) ABSENT n |
            not a number                   | {op: 'u', after: {id: 1, s: 'a', n: 'NaN'}}                        | (1, a, null) NOT_FINITE n |
            a truncate of one partition    | {op: 't'}                                                          |                       |
            """)
    void appliesAnEventToTheRememberedRow(String name, String event, String outcome, String reason) {
        LedgerRig rig = LedgerRig.of()
                .send("{op: 'c', after: {id: 1, s: 'a', n: 5}}", event.replace("~", "__debezium_unavailable_value"));
        assertThat(rig.outcome()).isEqualTo(outcome == null ? "" : outcome);
        assertThat(rig.rejections).hasSize(reason == null ? 0 : 1).allMatch(text -> text.contains(reason));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{id: 1, s: 'a', n: 'x'}", "{id: 1, s: 'a'}", "{id: 1, s: 'a', n: '-Infinity'}"})
    void theDoubtAboutARowGoesWithIt(String flawed) {
        for (String next :
                List.of("{op: 'd', before: {id: 1}}", "{op: 't'}", "{op: 'r', after: {id: 1, s: 'a', n: 2}}")) {
            LedgerRig rig = LedgerRig.of().send("{op: 'c', after: " + flawed + "}");
            assertThat(rig.outcome()).containsPattern("[A-Z]{6}");
            assertThat(rig.send(next).outcome()).isEqualTo(next.contains("after") ? "(1, a, 2)" : "");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            date      | 2146033979
            date      | -2147472692
            timestamp | 'infinity'
            {type: timestamp, format: epoch_micros} | 9223372036854775807
            {type: timestamp, format: epoch_millis} | -9223372036832400000
            double    | 'NaN'
            """)
    void aRowWithInfinityCounts(String type, String value) {
        LedgerRig rig = LedgerRig.of("columns.n=" + type).send("{op: 'c', after: {id: 1, s: 'a', n: " + value + "}}");
        assertThat(rig.outcome()).isEqualTo("(1, a, null) NOT_FINITE n");
    }

    @Test
    void aDerivedColumnSeesTheRememberedLargeValue() {
        LedgerRig rig = LedgerRig.of("columns.size={type: long, as: length(s) + n}")
                .send(
                        "{op: 'c', after: {id: 1, s: 'big', n: 1}}",
                        "{op: 'u', after: {id: 1, s: '__debezium_unavailable_value', n: 2}}");
        assertThat(rig.outcome()).isEqualTo("(1, big, 2, 5)");
    }

    @Test
    void aDefaultMayStandForNullUnlessNullsAreKept() {
        String event = "{schema: {fields: [{field: 'after', fields: [{field: 's', optional: true, default: 'none'},"
                + " {field: 'n', optional: false, default: 7}]}]}, payload: {op: 'r', after: {id: 1, s: 'none', n: 7}}}";
        assertThat(LedgerRig.of().send(event).outcome()).isEqualTo("(1, none, 7) DEFAULTED s");
        assertThat(LedgerRig.of("source.nulls_kept=true").send(event).outcome()).isEqualTo("(1, none, 7)");
    }

    @Test
    void anOldRowShowsAColumnThatWasFilledWithoutEventsButNotARoundedFloat() {
        String first = "{op: 'r', after: {id: 1, s: 'a', n: %s}}";
        String second = "{op: 'u', before: {id: 1, s: 'a', n: %s}, after: {id: 1, s: 'b', n: 3}, source: {lsn: 5}}";
        assertThat(LedgerRig.of()
                        .send(first.formatted("null"), second.formatted(10))
                        .outcome())
                .isEqualTo("(1, b, 3) UNANNOUNCED n");
        assertThat(LedgerRig.of("columns.n=double")
                        .send(first.formatted("0.33333"), second.formatted("0.3333333"))
                        .outcome())
                .isEqualTo("(1, b, 3.0)");
    }

    @Test
    void aTombstoneDeletesOnlyWhereCompactionHasRemovedItsDelete() {
        LedgerRig rig = LedgerRig.of();
        for (String event : List.of("c1a@10", "d1@20", "", "c1b@30", "d1@20", "")) {
            rig.send(0, 0, "{id: 1}", event.isEmpty() ? null : postgres(event));
        }
        assertThat(rig.outcome()).isEqualTo("(1, b, 0)");
        assertThat(rig.send(0, 0, "{id: 1}", null).outcome()).isEmpty();
    }

    @Test
    void withoutPositionsTimeDecidesBetweenPartitionsUnlessItIsClose() {
        String event = "{op: 'u', after: {id: 1, s: '%s', n: 0}}";
        LedgerRig rig =
                LedgerRig.of().send(1, 9000, null, event.formatted("new")).send(0, 5000, null, event.formatted("old"));
        assertThat(rig.outcome()).isEqualTo("(1, new, 0)");
        assertThat(rig.send(0, 9001, null, event.formatted("close")).outcome()).isEqualTo("(1, close, 0) UNORDERED");
    }

    @Test
    void aTruncateThatCannotBePlacedKeepsTheRowsAndDoubtsThem() {
        LedgerRig rig = LedgerRig.of().send(0, 0, null, postgres("c1a@10")).send(1, 0, null, "{op: 't'}");
        assertThat(rig.outcome()).isEqualTo("(1, a, 0) TRUNCATED");
        assertThat(rig.rejections).singleElement().asString().contains("several partitions");

        assertThat(LedgerRig.of()
                        .send(postgres("c1a@10"), postgres("t@20").replace("table: 't'", "table: 'shard'"))
                        .outcome())
                .isEqualTo("(1, a, 0) TRUNCATED");
    }

    @Test
    void aDeletedKeyIsForgottenAfterAWeekAndALiveOneNever() throws Exception {
        LedgerRig rig = LedgerRig.of().send(0, 0, null, postgres("c1a@10")).send(0, 0, null, postgres("d2@20"));
        rig.advanceTo(Duration.ofDays(7).toMillis());
        assertThat(rig.keys()).isEqualTo(2);
        rig.advanceTo(Duration.ofDays(13).toMillis());
        assertThat(rig.keys()).isEqualTo(1);
        assertThat(rig.send(0, 0, null, postgres("u1b@30")).outcome()).isEqualTo("(1, b, 0)");
    }

    @Test
    void anIncompleteLedgerTrustsAWholeOldRowAndChecksTheKeyFromThenOn() {
        String update = "{op: 'u', before: {id: 1, s: 'a', n: 1}, after: {id: 1, s: 'b', n: 2}, source: {lsn: 5}}";
        LedgerRig rig = new LedgerRig(false).send(update, update, "{op: 'u', after: {id: 1, s: 'c', n: 3}}");
        assertThat(rig.outcome()).isEqualTo("(1, c, 3) UNCHECKED");
        assertThat(rig.rejections).isEmpty();

        assertThat(rig.send("{op: 'u', after: {id: 2, s: 'c', n: 3}}").outcome())
                .isEqualTo("(1, c, 3) UNCHECKED");
        assertThat(rig.rejections).singleElement().asString().contains("ledger is incomplete");
    }
}
