package dev.riffle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RejectionAlarmTest {
    @Test
    void risesOnceForEachSpellHoweverManyGoodRowsCameBefore() {
        RejectionAlarm alarm = new RejectionAlarm();

        assertThat(alarm.rises(0, 5)).as("too few to tell").isFalse();
        assertThat(alarm.rises(1_000_000, 50)).isFalse();
        assertThat(alarm.rises(1_000_001, 100)).isTrue();
        assertThat(alarm.rises(1_000_020, 200)).isFalse();
        assertThat(alarm.rises(1_000_020, 300)).isFalse();
        assertThat(alarm.rises(2_000_000, 300)).isFalse();
        assertThat(alarm.rises(10, 0)).as("a restart").isFalse();
        assertThat(alarm.rises(10, 20)).isTrue();
    }
}
