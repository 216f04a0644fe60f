package example;

import dev.riffle.client.RiffleClient;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Prints an answer from the library, the same from the driver, and the driver's version. */
public final class Outside {
    private Outside() {}

    /** Takes a store's URL without its {@code jdbc:}, and a query. */
    public static void main(String[] arguments) throws SQLException {
        try (RiffleClient client = RiffleClient.connect("jdbc:" + arguments[0]);
                Connection connection = DriverManager.getConnection("jdbc:riffle:" + arguments[0]);
                ResultSet rows = connection.createStatement().executeQuery(arguments[1])) {
            rows.next();
            System.out.println(client.query(arguments[1]).estimate(0, 0).value() + " " + rows.getLong(1) + " "
                    + connection.getMetaData().getDriverVersion());
        }
    }
}
