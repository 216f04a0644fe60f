package dev.riffle.client.jdbc;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The JDBC driver for {@code jdbc:riffle:} followed by a store's URL without its {@code jdbc:}. {@link DriverManager}
 * finds it by itself. Public API.
 *
 * <p>An aggregate is an ordinary number; select {@code lower_bound} and {@code upper_bound} for its interval, and read
 * the statement's warnings. The settings {@code riffle.error}, {@code riffle.confidence}, {@code riffle.behavior},
 * {@code riffle.rows} and {@code riffle.cacheBytes} go in the URL or the properties. All others go to the store's driver.
 */
public final class RiffleDriver implements Driver {
    /** From the jar's manifest, which classes outside a jar do not have. */
    static final String VERSION =
            Objects.requireNonNullElse(RiffleDriver.class.getPackage().getImplementationVersion(), "0.0");

    static {
        try {
            DriverManager.registerDriver(new RiffleDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** For tools that load a driver by the name of its class. */
    public RiffleDriver() {}

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        return acceptsURL(url) ? new RiffleConnection(Settings.parse(url, properties)) : null;
    }

    @Override
    public boolean acceptsURL(@Nullable String url) throws SQLException {
        if (url == null) {
            throw Failures.misuse("The URL is null; expected one such as " + Settings.EXAMPLE);
        }
        return url.startsWith(Settings.PREFIX);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) {
        return Settings.DESCRIPTIONS.entrySet().stream()
                .map(setting -> {
                    DriverPropertyInfo info = new DriverPropertyInfo(
                            setting.getKey(), properties == null ? null : properties.getProperty(setting.getKey()));
                    info.description = setting.getValue();
                    return info;
                })
                .toArray(DriverPropertyInfo[]::new);
    }

    @Override
    public int getMajorVersion() {
        return versionPart(0);
    }

    @Override
    public int getMinorVersion() {
        return versionPart(1);
    }

    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Failures.unsupported("A parent logger");
    }

    /** An application that repacks this class may have put a version of any form in the manifest. */
    static int versionPart(int position) {
        String[] parts = VERSION.split("\\D+", -1);
        return position < parts.length && parts[position].matches("\\d{1,9}") ? Integer.parseInt(parts[position]) : 0;
    }
}
