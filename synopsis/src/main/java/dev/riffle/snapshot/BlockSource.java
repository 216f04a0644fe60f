package dev.riffle.snapshot;

import static java.util.Objects.requireNonNull;

import dev.riffle.block.BlockInfo;
import dev.riffle.block.ByteReader;
import dev.riffle.block.Content;
import dev.riffle.block.Snapshot;
import dev.riffle.cell.Cells;
import dev.riffle.cell.FamilySpec;
import dev.riffle.format.Payloads;
import dev.riffle.synopsis.Layout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Fetches the blocks of one partition of a snapshot. The contents of pages outlive it, so the next fetches only what is new. */
record BlockSource(BlockCache cache, Snapshot snapshot, long partition) {
    private record ContentKey(long block) {}

    private record PageKey(Layout layout, long block, long keys) {}

    /** The statistics of these pages of a family. */
    Function<CellPages.Page, Cells> statistics(Layout layout, FamilySpec spec, List<CellPages.Page> wanted) {
        Map<Long, Cells> pages = new HashMap<>();
        List<CellPages.Page> missing = new ArrayList<>();
        for (CellPages.Page page : wanted) {
            if (pages.computeIfAbsent(
                            page.statistics().id(), id -> cache.find(new PageKey(layout, id, page.keys()), Cells.class))
                    == null) {
                missing.add(page);
            }
        }
        Iterator<byte[]> payloads = payloads(
                        missing.stream().map(CellPages.Page::statistics).toList())
                .iterator();
        for (CellPages.Page page : missing) {
            Cells cells = page.read(spec, Payloads.content(page.statistics(), payloads.next()));
            pages.put(page.statistics().id(), cells);
            cache.put(new PageKey(layout, page.statistics().id(), page.keys()), cells, cells.statisticsBytes());
        }
        return page -> requireNonNull(pages.get(page.statistics().id()));
    }

    /** The checked contents of these blocks, and of no others. */
    Function<BlockInfo, byte[]> contents(List<BlockInfo> wanted) {
        Map<Long, byte[]> contents = new HashMap<>();
        List<BlockInfo> missing = new ArrayList<>();
        for (BlockInfo block : wanted) {
            if (contents.computeIfAbsent(block.id(), id -> cache.find(new ContentKey(id), byte[].class)) == null) {
                missing.add(block);
            }
        }
        List<byte[]> payloads = payloads(missing);
        for (int i = 0; i < missing.size(); i++) {
            BlockInfo block = missing.get(i);
            byte[] content = Payloads.content(block, payloads.get(i));
            contents.put(block.id(), content);
            // Every snapshot has a header of its own.
            if (block.content() != Content.HEADER) {
                cache.put(new ContentKey(block.id()), content, content.length);
            }
        }
        return block -> {
            byte[] content = contents.get(block.id());
            if (content == null) {
                // Blocks are fetched by their index entries.
                throw ByteReader.damaged("block " + block.id() + " is not what its index entry says");
            }
            return content;
        };
    }

    List<byte[]> payloads(List<BlockInfo> wanted) {
        return wanted.isEmpty() ? List.of() : snapshot.fetch(partition, wanted);
    }
}
