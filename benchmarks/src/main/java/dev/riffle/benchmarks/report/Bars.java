package dev.riffle.benchmarks.report;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.style.Styler;

/** Bars by category, one for each series. */
public final class Bars {
    private final CategoryChart chart;
    private final Map<String, Map<String, Double>> series = new LinkedHashMap<>();

    public Bars(String title, String up) {
        chart = new CategoryChartBuilder()
                .width(760)
                .height(380)
                .title(title)
                .yAxisTitle(up)
                .build();
        chart.getStyler()
                .setChartBackgroundColor(Color.WHITE)
                .setSeriesColors(Plot.COLOURS.toArray(Color[]::new))
                .setLegendPosition(Styler.LegendPosition.OutsideE)
                .setLegendBorderColor(Color.WHITE)
                .setDecimalPattern("#,##0.#");
        chart.getStyler().setPlotGridVerticalLinesVisible(false).setYAxisMin(0.0);
    }

    /** Draws points in place of bars, which would have no foot. */
    public Bars logarithmic() {
        chart.getStyler()
                .setDefaultSeriesRenderStyle(org.knowm.xchart.CategorySeries.CategorySeriesRenderStyle.Scatter)
                .setOverlapped(true);
        chart.getStyler().setYAxisMin(null).setYAxisLogarithmic(true);
        return this;
    }

    public void add(String name, String category, double value) {
        series.computeIfAbsent(name, absent -> new LinkedHashMap<>()).put(category, value);
    }

    BufferedImage draw() {
        List<String> categories = series.values().stream()
                .flatMap(values -> values.keySet().stream())
                .distinct()
                .toList();
        series.forEach((name, values) -> chart.addSeries(
                name,
                categories,
                categories.stream()
                        .map(category -> values.getOrDefault(category, 0.0))
                        .toList()));
        chart.getStyler().setLegendVisible(series.size() > 1);
        return BitmapEncoder.getBufferedImage(chart);
    }
}
