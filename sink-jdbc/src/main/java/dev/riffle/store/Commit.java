package dev.riffle.store;

import java.util.List;
import java.util.Set;

/**
 * All that one checkpoint changes in the store.
 *
 * @param parents the commits that it may follow: the last one published or, for a complete commit, any that a job may
 *     have published before it failed
 * @param complete whether the edits list every block of the new snapshot, so that all others are removed. A job's first
 *     commit after any start is complete, which makes the store equal to its state whatever was lost in between.
 */
public record Commit(
        String id,
        Set<String> parents,
        String writer,
        long checkpoint,
        boolean complete,
        List<Edit> edits,
        Account account) {
    public Commit {
        parents = Set.copyOf(parents);
        edits = List.copyOf(edits);
    }

    public Commit withParents(Set<String> otherParents) {
        return new Commit(id, otherParents, writer, checkpoint, complete, edits, account);
    }
}
