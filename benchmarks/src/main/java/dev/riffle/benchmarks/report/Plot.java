package dev.riffle.benchmarks.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;

/** One panel of lines, whose vertical axis is a percentage. */
public final class Plot {
    // Okabe and Ito's colours, which readers with any kind of colour vision can tell apart.
    static final List<Color> COLOURS = List.of(
            new Color(0x0072B2), new Color(0xE69F00), new Color(0x009E73), new Color(0xD55E00), new Color(0xCC79A7));

    private final XYChart chart;
    private final Map<String, Map<Double, Double>> lines = new LinkedHashMap<>();

    public Plot(String title, String across, String up) {
        chart = new XYChartBuilder()
                .width(520)
                .height(420)
                .title(title)
                .xAxisTitle(across)
                .yAxisTitle(up)
                .build();
        XYStyler style = chart.getStyler();
        style.setChartBackgroundColor(Color.WHITE);
        style.setSeriesColors(COLOURS.toArray(Color[]::new));
        style.setLegendPosition(Styler.LegendPosition.OutsideS);
        style.setLegendPadding(4);
        style.setLegendBorderColor(Color.WHITE);
        style.setPlotGridLinesColor(new Color(0xE0E0E0));
        style.setDecimalPattern("0.####");
        style.setXAxisTickMarkSpacingHint(110);
    }

    public Plot logarithmicAcross() {
        chart.getStyler().setXAxisLogarithmic(true);
        return this;
    }

    public Plot logarithmicUp() {
        chart.getStyler().setYAxisLogarithmic(true);
        return this;
    }

    public void add(String line, double across, double share) {
        // A logarithmic axis has no place for an error of 0; the table shows it.
        if (share > 0 || (share == 0 && !chart.getStyler().isYAxisLogarithmic())) {
            lines.computeIfAbsent(line, name -> new TreeMap<>()).put(across, 100 * share);
        }
    }

    BufferedImage draw() {
        if (!chart.getStyler().isYAxisLogarithmic()) {
            chart.getStyler().setYAxisMin(0.0);
        }
        lines.forEach(
                (name, points) -> chart.addSeries(name, List.copyOf(points.keySet()), List.copyOf(points.values()))
                        .setLineStyle(new BasicStroke(2)));
        return BitmapEncoder.getBufferedImage(chart);
    }
}
