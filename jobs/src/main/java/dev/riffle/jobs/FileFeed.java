package dev.riffle.jobs;

import dev.riffle.definition.Definition;
import dev.riffle.estimate.Plan;
import dev.riffle.jobs.file.FileInput;
import dev.riffle.store.Position;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Files as the job's feed. */
record FileFeed(Definition definition, List<Path> inputs, Consumer<String> notices) implements Feed {
    @Override
    public Plan plan(Map<String, Position> stored) {
        FileInput input = FileInput.plan(definition, inputs, stored.values(), notices);
        return new Plan(List.of(), OptionalLong.of(input.records()), environment -> input.stream(environment, "files"));
    }

    @Override
    public boolean isBounded() {
        return true;
    }
}
