package dev.riffle.definition;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.StreamDataWriter;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Writes a definition file again with other structures. Its other values stay as they are written, variables too. */
public final class DefinitionText {
    private static final Set<String> STRUCTURES =
            Set.of("measures", "index", "small_groups", "strata", "emphasis", "budget", "distinct", "percentiles");

    private DefinitionText() {}

    /** The file must be one that {@link DefinitionReader} takes. Its comments are lost. */
    public static String withStructures(Path file, Shape shape) {
        MappingNode root = mapping(DefinitionReader.text(file));
        List<NodeTuple> entries = Stream.concat(
                        root.getValue().stream().filter(entry -> !isStructure(entry)),
                        mapping(ShapeText.write(shape).replace("${", "$${")).getValue().stream()
                                .filter(entry -> isStructure(entry)
                                        && !(entry.getValueNode() instanceof SequenceNode list
                                                && list.getValue().isEmpty())))
                .toList();
        Text text = new Text();
        new Dump(DumpSettings.builder().setSplitLines(false).build())
                .dumpNode(new MappingNode(root.getTag(), entries, FlowStyle.BLOCK), text);
        return text.toString();
    }

    private static boolean isStructure(NodeTuple entry) {
        return STRUCTURES.contains(((ScalarNode) entry.getKeyNode()).getValue());
    }

    private static MappingNode mapping(String yaml) {
        return (MappingNode)
                new Compose(LoadSettings.builder().build()).composeString(yaml).orElseThrow();
    }

    private static final class Text extends StringWriter implements StreamDataWriter {}
}
