package dev.riffle.testing;

import java.io.ByteArrayOutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;

/** Keeps what this process logs while it is open, through SLF4J or the JDK, with stack traces. */
public final class LogCapture implements AutoCloseable {
    private final StringWriter text = new StringWriter();
    private final LoggerContext context = LoggerContext.getContext(false);
    private final LoggerConfig root = context.getConfiguration().getRootLogger();
    private final Level levelBefore = root.getLevel();
    private final WriterAppender appender = WriterAppender.newBuilder()
            .setName("capture")
            .setTarget(text)
            .setLayout(PatternLayout.newBuilder().withPattern("%p %c %m%n").build())
            .build();

    private final ByteArrayOutputStream jdkText = new ByteArrayOutputStream();
    private final StreamHandler jdkHandler = new StreamHandler(jdkText, new SimpleFormatter());
    private final java.util.logging.Logger jdkRoot = java.util.logging.Logger.getLogger("");
    private final java.util.logging.Level jdkLevelBefore = jdkRoot.getLevel();

    private LogCapture(Level level, java.util.logging.Level jdkLevel) {
        appender.start();
        root.addAppender(appender, level, null);
        root.setLevel(level);
        context.updateLoggers();
        jdkHandler.setLevel(jdkLevel);
        jdkRoot.setLevel(jdkLevel);
        jdkRoot.addHandler(jdkHandler);
    }

    public static LogCapture warnings() {
        return new LogCapture(Level.WARN, java.util.logging.Level.WARNING);
    }

    /** Down to the level that an operator would turn on to find a fault. */
    public static LogCapture debug() {
        return new LogCapture(Level.DEBUG, java.util.logging.Level.FINE);
    }

    public String text() {
        jdkHandler.flush();
        return text + jdkText.toString(StandardCharsets.UTF_8);
    }

    @Override
    public void close() {
        jdkRoot.removeHandler(jdkHandler);
        jdkRoot.setLevel(jdkLevelBefore);
        root.removeAppender(appender.getName());
        root.setLevel(levelBefore);
        context.updateLoggers();
    }
}
