package dev.riffle.benchmarks.report;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;

/** Prints paragraphs and tables as they come, and writes plots into a directory that exists. */
public final class Report {
    private final PrintWriter out;
    private final Path directory;

    public Report(PrintWriter out, Path directory) {
        this.out = out;
        this.directory = directory;
    }

    /** The parts are joined without spaces; whole numbers get their digits grouped. */
    public void say(Object... parts) {
        StringBuilder text = new StringBuilder();
        for (Object part : parts) {
            text.append(
                    part instanceof Long || part instanceof Integer
                            ? Figures.whole(((Number) part).longValue())
                            : part);
        }
        out.print(text.toString().strip() + "\n\n");
        out.flush();
    }

    /** Draws the panels side by side. */
    public void plot(String name, List<Plot> panels) {
        write(name, panels.stream().map(Plot::draw).toList());
    }

    public void plot(String name, Bars bars) {
        write(name, List.of(bars.draw()));
    }

    private void write(String name, List<BufferedImage> images) {
        int width = images.get(0).getWidth();
        BufferedImage whole =
                new BufferedImage(width * images.size(), images.get(0).getHeight(), BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = whole.createGraphics();
        for (int panel = 0; panel < images.size(); panel++) {
            canvas.drawImage(images.get(panel), panel * width, 0, null);
        }
        canvas.dispose();
        Path file = directory.resolve(name + ".png");
        try {
            ImageIO.write(whole, "png", file.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + file + "; choose another --out", e);
        }
        say("![", name, "](", file, ")");
    }
}
