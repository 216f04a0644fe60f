package dev.riffle.jobs.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.InvalidInputException;
import dev.riffle.definition.DefinitionReader;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class HeapCheckTest {
    private static final OptionalLong MANY = OptionalLong.of(60_000_000);

    private static HeapCheck check(String more) {
        String yaml = "name: t\ncolumns: {id: long, at: timestamp, n: long}\n" + more;
        return new HeapCheck(DefinitionReader.parse(yaml, Path.of("."), List.of()), 1L << 30);
    }

    @Test
    void refusesFilesWhoseSampleCannotFitAndSaysWhatWould() {
        assertThatThrownBy(() -> check("budget: 50000000").check(MANY))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("50,000,000 rows with 3 columns takes at least 3052MB, but Java's heap is 1024MB")
                .hasMessageMatching(".*budget to about \\d{7}, .*-Xmx\\d{5}m.*");
    }

    @Test
    void onlyWarnsWhereTheRowsOfAPartitionAreNotKnown() {
        assertThat(check("budget: 50000000").check(OptionalLong.empty()))
                .get()
                .asString()
                .contains("if its sample fills");
        assertThat(check("budget: 50000000\npartition: {column: at, by: day}").check(MANY))
                .isPresent();
    }

    @Test
    void warnsOfWhatRunsHaveNeededThoughLessMightDo() {
        assertThat(check("budget: 10000000").check(MANY))
                .get()
                .asString()
                .contains("may run out", "takes about 1959MB");
    }

    @Test
    void saysNothingOfWhatMayFit() {
        assertThat(check("").check(OptionalLong.empty())).isEmpty();
        assertThat(check("budget: 50000000").check(OptionalLong.of(1000))).isEmpty();
        assertThat(check("budget: 50000000\nbudget_bytes: 64MB").check(MANY)).isEmpty();
    }
}
