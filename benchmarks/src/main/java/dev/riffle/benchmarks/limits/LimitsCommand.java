package dev.riffle.benchmarks.limits;

import com.sun.management.ThreadMXBean;
import dev.riffle.benchmarks.report.Figures;
import dev.riffle.benchmarks.report.MarkdownTable;
import dev.riffle.benchmarks.report.Report;
import dev.riffle.definition.ByteSize;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Fails if an input within a limit is refused, or one beyond it is not. */
@Command(
        name = "limits",
        description = "Measures inputs near each limit and at a tenth of that, and their refusal beyond it.")
public final class LimitsCommand implements Runnable {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    CommandSpec spec;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "Of each input; the fastest counts. Default: ${DEFAULT-VALUE}.")
    int runs = 5;

    /** The processor time of this thread, and the bytes that it has allocated. */
    private record Cost(double nanos, double bytes, Optional<String> refusal) {}

    @Override
    public void run() {
        if (runs < 1) {
            throw new ParameterException(spec.commandLine(), "--runs is " + runs + "; give 1 or more");
        }
        MarkdownTable costs = new MarkdownTable(
                "Input",
                "Near the limit",
                "ms",
                "Time, over a tenth's",
                "Allocation, over a tenth's",
                "Beyond it",
                "ms to refuse");
        MarkdownTable refusals = new MarkdownTable("Input", "Refusal");
        for (Probe probe : Probes.all()) {
            Cost near = cost(probe, probe.near(), false);
            Cost tenth = cost(probe, probe.near() / 10, false);
            Cost beyond = cost(probe, probe.beyond(), true);
            costs.row(
                    probe.what(),
                    Figures.whole(probe.near()),
                    Figures.digits(near.nanos / 1e6, 2),
                    Figures.digits(near.nanos / tenth.nanos, 2),
                    Figures.digits(near.bytes / tenth.bytes, 2),
                    Figures.whole(probe.beyond()),
                    Figures.digits(beyond.nanos / 1e6, 2));
            refusals.row(probe.what(), beyond.refusal.orElseThrow());
        }
        Report report = new Report(spec.commandLine().getOut(), Path.of("."));
        report.say("In a heap of ", ByteSize.rounded(Runtime.getRuntime().maxMemory()), ".");
        report.say(costs);
        report.say(refusals);
    }

    private Cost cost(Probe probe, int size, boolean isBeyond) {
        Supplier<Optional<String>> work = probe.input().apply(size);
        Cost least = Stream.generate(() -> measure(work))
                .limit(runs)
                .min(Comparator.comparingDouble(Cost::nanos))
                .orElseThrow();
        if (least.refusal.isPresent() != isBeyond) {
            throw new IllegalStateException(size + " " + probe.what() + ": " + least.refusal.orElse("not refused"));
        }
        return least;
    }

    private static Cost measure(Supplier<Optional<String>> work) {
        long bytes = THREADS.getCurrentThreadAllocatedBytes();
        long start = THREADS.getCurrentThreadCpuTime();
        Optional<String> refusal = work.get();
        return new Cost(
                (double) (THREADS.getCurrentThreadCpuTime() - start),
                (double) (THREADS.getCurrentThreadAllocatedBytes() - bytes),
                refusal);
    }
}
