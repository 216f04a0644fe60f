package dev.riffle.store;

import dev.riffle.block.Block;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.LongStream;

/** Plays the part of a job: stages blocks, gathers edits and publishes them as a child of its last commit. */
final class TestWriter implements AutoCloseable {
    final StoreWriter store;
    private final List<Edit> edits = new ArrayList<>();
    private Set<String> parents;
    private boolean first = true;
    private Account account = Account.EMPTY;

    TestWriter(StoreWriter store, Set<String> parents) {
        this.store = store;
        this.parents = parents;
    }

    TestWriter add(long... ids) {
        return addTo(0, ids);
    }

    TestWriter addTo(long partition, long... ids) {
        return addTo(partition, LongStream.of(ids).mapToObj(Fixtures::block).toArray(Block[]::new));
    }

    TestWriter add(Block... blocks) {
        return addTo(0, blocks);
    }

    private TestWriter addTo(long partition, Block[] added) {
        Map<Edit.Add, Block> blocks = new LinkedHashMap<>();
        for (Block block : added) {
            blocks.put(store.reserve(partition, block), block);
        }
        store.stage(blocks);
        edits.addAll(blocks.keySet());
        return this;
    }

    TestWriter keep(long id) {
        edits.add(new Edit.Keep(new BlockKey(0, id)));
        return this;
    }

    TestWriter remove(long id) {
        edits.add(new Edit.Remove(new BlockKey(0, id)));
        return this;
    }

    TestWriter account(Account next) {
        account = next;
        return this;
    }

    Commit commit() {
        Commit commit = new Commit(UUID.randomUUID().toString(), parents, "writer", 1, first, edits, account);
        edits.clear();
        first = false;
        return commit;
    }

    Head publish(Commit commit) {
        Head head = store.publish(commit.withParents(parents));
        parents = Set.of(head.commit());
        return head;
    }

    Head publish() {
        return publish(commit());
    }

    @Override
    public void close() {
        store.close();
    }
}
