package dev.riffle.jobs.local;

import dev.riffle.jobs.IngestJob;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.core.execution.CheckpointType;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** One submission of the ingest job to the local cluster. */
final class LocalJob {
    private static final long POLL_MILLIS = 50;

    private final LocalCluster cluster;
    private final JobID id;

    private final CompletableFuture<JobResult> result;

    private LocalJob(LocalCluster cluster, JobID id) {
        this.cluster = cluster;
        this.id = id;

        this.result = cluster.requestJobResult(id);
    }

    static LocalJob submit(
            LocalCluster cluster, IngestJob job, int parallelism, Path checkpoints, Optional<Path> restore)
            throws ExecutionException, InterruptedException {
        // Claimed, so that Flink deletes it once a newer checkpoint has completed.
        return submit(
                cluster,
                job,
                parallelism,
                checkpoints,
                restore.map(checkpoint ->
                                SavepointRestoreSettings.forPath(flinkPath(checkpoint), false, RecoveryClaimMode.CLAIM))
                        .orElse(SavepointRestoreSettings.none()));
    }

    /** Starts from a savepoint that stays the user's. */
    static LocalJob restore(LocalCluster cluster, IngestJob job, int parallelism, Path checkpoints, String savepoint)
            throws ExecutionException, InterruptedException {
        return submit(
                cluster,
                job,
                parallelism,
                checkpoints,
                SavepointRestoreSettings.forPath(savepoint, false, RecoveryClaimMode.NO_CLAIM));
    }

    private static LocalJob submit(
            LocalCluster cluster, IngestJob job, int parallelism, Path checkpoints, SavepointRestoreSettings restore)
            throws ExecutionException, InterruptedException {
        Configuration settings = new Configuration();
        settings.set(PipelineOptions.NAME, job.name());
        settings.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
        settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, flinkPath(checkpoints));
        settings.set(
                CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
        // The very last may be taken when only publish still runs, and then lacks the ledger.
        settings.set(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS, 2);
        settings.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
        settings.set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF, Duration.ofSeconds(10));
        StreamExecutionEnvironment environment = new StreamExecutionEnvironment(settings);
        job.addTo(environment);
        JobGraph graph = environment.getStreamGraph().getJobGraph();
        graph.setSavepointRestoreSettings(restore);
        return new LocalJob(cluster, cluster.submitJob(graph).get().getJobID());
    }

    JobID id() {
        return id;
    }

    CompletableFuture<JobResult> result() {
        return result;
    }

    /** The latest failure, whether or not the job has recovered from it. */
    Optional<ErrorInfo> lastFailure() throws ExecutionException, InterruptedException {
        return Optional.ofNullable(cluster.getExecutionGraph(id).get().getFailureInfo());
    }

    /** Waits until every task runs or the job has ended, unless it fails before. */
    Optional<Failure> failureAtStart() throws ExecutionException, InterruptedException {
        while (!result.isDone()) {
            AccessExecutionGraph graph = cluster.getExecutionGraph(id).get();
            if (graph.getFailureInfo() != null) {
                return Optional.of(Failure.of(graph.getFailureInfo().getException()));
            }
            if (graph.getState() == JobStatus.RUNNING && allStarted(graph)) {
                return Optional.empty();
            }
            Thread.sleep(POLL_MILLIS);
        }
        return result.get().getSerializedThrowable().map(Failure::of);
    }

    /** Gives the checkpoint's id once it has completed. It fails unless every task runs. */
    CompletableFuture<Long> checkpoint() {
        return cluster.triggerCheckpoint(id, CheckpointType.CONFIGURED);
    }

    void cancel() throws ExecutionException, InterruptedException {
        // The request is refused if the job has just ended, which is as good.
        cluster.cancelJob(id).exceptionally(ended -> null).get();
        result.get();
    }

    private static boolean allStarted(AccessExecutionGraph graph) {
        for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
            if (task.getExecutionState() != ExecutionState.RUNNING
                    && task.getExecutionState() != ExecutionState.FINISHED) {
                return false;
            }
        }
        return true;
    }

    /** Flink takes the text as it is, so the escapes of a URI would name another directory. */
    static String flinkPath(Path path) {
        return org.apache.flink.core.fs.Path.fromLocalFile(path.toFile()).toString();
    }
}
