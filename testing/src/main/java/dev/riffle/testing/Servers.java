package dev.riffle.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import org.testcontainers.DockerClientFactory;

/** What the fixtures share. */
final class Servers {
    private Servers() {}

    static boolean useDocker() {
        if ("embedded".equals(System.getenv("RIFFLE_TEST_SERVERS"))) {
            return false;
        }
        // Testcontainers takes seconds to learn that there is no engine, so it is asked only where there may be one.
        boolean configured = System.getenv("DOCKER_HOST") != null
                || Files.exists(Path.of("/var/run/docker.sock"))
                || Files.exists(Path.of(System.getProperty("user.home"), ".docker", "run", "docker.sock"));
        return configured && DockerClientFactory.instance().isDockerAvailable();
    }
}
