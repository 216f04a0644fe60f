package dev.riffle.jobs.local;

import java.util.concurrent.Executor;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.checkpoint.CheckpointsCleaner;
import org.apache.flink.runtime.checkpoint.CompletedCheckpointStore;
import org.apache.flink.runtime.checkpoint.StandaloneCheckpointRecoveryFactory;
import org.apache.flink.runtime.checkpoint.StandaloneCompletedCheckpointStore;
import org.apache.flink.runtime.state.SharedStateRegistryFactory;

/** Keeps the checkpoints of a job that reaches the end of its input. Flink has no setting for that, and deletes them. */
final class RetainedCheckpoints extends StandaloneCheckpointRecoveryFactory {
    @Override
    public CompletedCheckpointStore createRecoveredCompletedCheckpointStore(
            JobID job,
            int retained,
            SharedStateRegistryFactory registries,
            Executor executor,
            RecoveryClaimMode claim) {
        return new StandaloneCompletedCheckpointStore(retained, registries, executor, claim) {
            @Override
            public void shutdown(JobStatus status, CheckpointsCleaner cleaner) throws Exception {
                super.shutdown(status == JobStatus.FINISHED ? JobStatus.CANCELED : status, cleaner);
            }
        };
    }
}
