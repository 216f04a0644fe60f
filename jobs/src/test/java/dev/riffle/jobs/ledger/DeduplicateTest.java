package dev.riffle.jobs.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.riffle.jobs.decode.Delivery;
import org.junit.jupiter.api.Test;

class DeduplicateTest {
    private static final long MINUTE = 60_000;
    private static final String[] HOURLY = {"source.format=json", "source.deduplicate=1h"};

    private final LedgerRig rig = LedgerRig.of(HOURLY);

    @Test
    void aKeyCountsOnceWithinTheTimeOfTheRecordThatCounted() {
        rig.send(0, 100 * MINUTE, null, "{id: 1, n: 1}")
                .send(1, 40 * MINUTE, null, "{id: 1, n: 2}")
                .send(1, 160 * MINUTE, null, "{id: 1, n: 3}")
                .send(0, 160 * MINUTE + 1, null, "{id: 1, n: 4}")
                .send(0, 170 * MINUTE, null, "{id: 1, n: 5}");
        assertThat(rig.outcome()).isEqualTo("(1, null, 1) (1, null, 4)");
        assertThat(rig.repeats).isEqualTo(3);
    }

    @Test
    void keysAreForgottenOnceNoRecordOnTimeCanRepeatThemButThoseOfFilesNever() throws Exception {
        for (int id = 0; id < 2000; id++) {
            rig.send(0, 0, null, "{id: " + id + "}");
        }
        rig.send(LedgerRig.json("{id: -1}"), Delivery.FILE);
        rig.advanceTo(120 * MINUTE);
        assertThat(rig.keys()).isEqualTo(2001);
        rig.advanceTo(180 * MINUTE);
        assertThat(rig.keys()).isBetween(700, 1300);
        rig.advanceTo(240 * MINUTE);
        assertThat(rig.keys()).isEqualTo(1);

        rig.send(0, 240 * MINUTE, null, "{id: -1}").send(0, 240 * MINUTE, null, "{id: 5}");
        assertThat(rig.repeats).isEqualTo(1);
        assertThat(rig.outcome()).doesNotContain("LATE");
        assertThat(rig.send(0, 30 * MINUTE, null, "{id: 6}").outcome()).endsWith("LATE");
    }

    @Test
    void aRecordWithoutItsKeyIsRejectedAndLeavesNoDoubt() {
        assertThat(rig.send("{n: 1}").outcome()).isEmpty();
        assertThat(rig.rejections).singleElement().asString().contains("key column id");
    }

    @Test
    void anIncompleteLedgerCannotCheckANewKey() {
        assertThat(new LedgerRig(false, HOURLY).send("{id: 1}", "{id: 1}").outcome())
                .isEqualTo("(1, null, null) UNCHECKED");
    }
}
