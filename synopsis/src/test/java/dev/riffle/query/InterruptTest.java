package dev.riffle.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.QueryInterruptedException;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InterruptTest {
    private static final Fixture TABLE =
            Fixture.of("columns: {n: long, s: string}\nbudget: 1000", 1, 5000, row -> new Object[] {(long) row, "a"});

    @Test
    void anInterruptedQueryFailsAndLeavesTheEngineUsable() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> TABLE.query("SELECT COUNT(*) FROM t"))
                    .isInstanceOf(QueryInterruptedException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(TABLE.estimate("SELECT COUNT(*) FROM t").value()).isEqualTo(5000L);
    }

    /** Each of these would take hours for a single value. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "CONTAINS(REPEAT(s, 16000000), REPEAT(s, 8000000) || 'b')",
                "REPLACE(REPEAT(s, 16000000), REPEAT(s, 8000000) || 'b', '') = ''",
                "REPEAT(s, 4000000) LIKE '%' || REPEAT(s, 2000000) || 'b'",
                "LTRIM(REPEAT(s, 16000000), REPEAT('b', 16000000) || s) = ''"
            })
    void stopsInTheMiddleOfOneValue(String condition) throws InterruptedException {
        FutureTask<?> query = new FutureTask<>(() -> TABLE.query("SELECT COUNT(*) FROM t WHERE " + condition));
        Thread thread = new Thread(query);
        thread.setDaemon(true);
        thread.start();
        while (thread.isAlive()
                && Arrays.stream(thread.getStackTrace())
                        .noneMatch(frame -> frame.getMethodName().matches("find|trim|matches")
                                && frame.getClassName().startsWith("dev.riffle.expression"))) {
            Thread.sleep(10);
        }
        thread.interrupt();
        assertThatThrownBy(() -> query.get(1, TimeUnit.MINUTES)).hasCauseInstanceOf(QueryInterruptedException.class);
    }

    @Test
    void findsALongTextWhereItIs() {
        String text = "'xy' || REPEAT(s, 50) || 'b'";
        assertThat(TABLE.estimate("SELECT MAX(STRPOS(" + text + ", REPEAT(s, 40) || 'b')) FROM t")
                        .value())
                .isEqualTo(13L);
        assertThat(TABLE.estimate("SELECT MAX(REPLACE(" + text + ", REPEAT(s, 49), '-')) FROM t")
                        .value())
                .isEqualTo("xy-ab");
    }
}
