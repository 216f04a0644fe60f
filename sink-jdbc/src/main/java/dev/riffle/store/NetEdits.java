package dev.riffle.store;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a list of edits comes to. A block that is removed and added again is in both sets, and is replaced. */
final class NetEdits {
    final Map<BlockKey, Edit.Add> added = new LinkedHashMap<>();
    final Set<BlockKey> kept = new HashSet<>();
    final Set<BlockKey> removed = new LinkedHashSet<>();
    /** Staged, and gone again before any snapshot held them. */
    final List<Edit.Add> unused = new ArrayList<>();

    NetEdits(List<Edit> edits) {
        for (Edit edit : edits) {
            if (edit instanceof Edit.Add add) {
                if (added.put(add.key(), add) != null) {
                    throw new IllegalArgumentException(add.key() + " is added twice");
                }
            } else if (edit instanceof Edit.Keep) {
                kept.add(edit.key());
            } else if (added.containsKey(edit.key())) {
                unused.add(added.remove(edit.key()));
            } else {
                kept.remove(edit.key());
                removed.add(edit.key());
            }
        }
    }

    /** Removes every live block that is not kept, and no other. */
    void keepOnly(Set<BlockKey> live) {
        removed.clear();
        live.stream().filter(key -> !kept.contains(key)).forEach(removed::add);
    }

    boolean changesNothing() {
        return added.isEmpty() && removed.isEmpty();
    }
}
