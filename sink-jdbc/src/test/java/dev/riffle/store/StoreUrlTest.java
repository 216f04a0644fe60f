package dev.riffle.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.riffle.RiffleException;
import dev.riffle.testing.RefusingPort;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jdbc:postgresql://HOST/db?user=u&password=hunter2     | Cannot reach the store
            jdbc:postgresql://HOST/db?sslpassword=hunter2         | Cannot reach the store
            jdbc:postgresql://HOST/a/b?password=hunter2           | malformed
            jdbc:postgresql://HOST/db?password=hunter2%           | percent-encoded
            jdbc:postgresql://u:hunter2@HOST/db                   | wrong place
            jdbc:postgresql://u:hunter2?@HOST/db                  | wrong place
            jdbc:postgresql://HOST/db;password=hunter2            | wrong place
            jdbc:postgresql://HOST/db?user=u;password=hunter2     | wrong place
            jdbc:mariadb://HOST/db?user=u&password=hunter2        | Cannot reach the store
            jdbc:mysql://HOST/db?keyStorePassword=hunter2         | Cannot reach the store
            jdbc:mysql://HOST/db?password=hunter2&sslMode=maybe   | maybe
            jdbc:mariadb:sequential://u:hunter2@HOST/db           | wrong place
            jdbc:mysql://(host=HOST,password=hunter2)/db          | wrong place
            jdbc:oracle:thin:u/hunter2@HOST                       | jdbc:oracle:... is not supported
            postgres://u:hunter2@HOST/db                          | not supported
            """)
    void noErrorOrLogShowsAPassword(String template, String message) throws IOException {
        Logger driver = Logger.getLogger("org.postgresql");
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
        handler.setLevel(Level.ALL);
        driver.setLevel(Level.ALL);
        driver.addHandler(handler);
        try (RefusingPort port = new RefusingPort()) {
            assertThatThrownBy(() -> StoreReader.open(template.replace("HOST", port.address())))
                    .isInstanceOf(RiffleException.class)
                    .hasMessageContaining(message)
                    .satisfies(e -> e.printStackTrace(new PrintStream(log, true, StandardCharsets.UTF_8)));
        } finally {
            driver.removeHandler(handler);
            driver.setLevel(null);
            handler.flush();
        }
        assertThat(log.toString(StandardCharsets.UTF_8)).contains(message).doesNotContain("hunter2");
    }
}
