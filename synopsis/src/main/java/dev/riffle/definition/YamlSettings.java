package dev.riffle.definition;

import dev.riffle.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * Turns YAML into {@link Setting}s. Variables are read after parsing, so that no character of a password is taken for
 * YAML, and only when a value is used, so that an overridden one need not be set.
 */
final class YamlSettings {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\$\\{|\\$\\{([A-Za-z_]\\w*)(?::-([^}]*))?}|\\$\\{");
    private static final Set<String> BLANKS = Set.of("", "~", "null");
    /** Deeper than any valid definition. It also ends an alias that contains itself. */
    private static final int MAX_DEPTH = 6;

    private final IntFunction<String> placeOfLine;
    private final @Nullable Map<String, String> environment;

    /** Without an environment, all text is literal. */
    YamlSettings(IntFunction<String> placeOfLine, @Nullable Map<String, String> environment) {
        this.placeOfLine = placeOfLine;
        this.environment = environment;
    }

    Setting parse(String yaml, String path) {
        try {
            return new Compose(LoadSettings.builder().build())
                    .composeString(yaml)
                    .map(node -> convert(node, place(node.getStartMark()), path, 0))
                    .orElseGet(() -> Setting.emptyMapping(placeOfLine.apply(1), path));
        } catch (MarkedYamlEngineException e) {
            // Neither the cause nor its message is passed on: they quote the line, which may hold a password.
            String problem = e.getProblem().contains("alias") || e.getProblem().contains("tag")
                    ? "a value that starts with * or ! needs quotes"
                    : e.getProblem();
            String hint = yaml.contains("${") ? " Inside [ ] or { }, a ${VARIABLE} needs quotes." : "";
            throw new InvalidInputException(place(e.getProblemMark()) + ": not valid YAML: " + problem + "." + hint);
        } catch (YamlEngineException e) {
            throw new InvalidInputException(placeOfLine.apply(1) + ": not valid YAML: " + e.getMessage() + ".");
        } catch (StackOverflowError e) {
            throw nestedTooDeeply(placeOfLine.apply(1));
        }
    }

    private Setting convert(Node node, String place, String path, int depth) {
        if (depth > MAX_DEPTH) {
            throw nestedTooDeeply(place);
        }
        if (node instanceof ScalarNode scalar) {
            String written = scalar.getValue();
            boolean blank = scalar.isPlain() && BLANKS.contains(written);
            return new Setting(place, path, new Setting.Scalar(written, () -> expand(written, place), blank));
        }
        if (node instanceof SequenceNode sequence) {
            List<Setting> items = sequence.getValue().stream()
                    .map(item -> convert(item, place(item.getStartMark()), path, depth + 1))
                    .toList();
            return new Setting(place, path, new Setting.Sequence(items));
        }
        Setting mapping = Setting.emptyMapping(place, path);
        for (NodeTuple entry : rejoinDecimals(((MappingNode) node).getValue())) {
            String keyPlace = place(entry.getKeyNode().getStartMark());
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw new InvalidInputException(keyPlace + ": a key must be a name, not a list or a mapping.");
            }
            Setting child = convert(entry.getValueNode(), keyPlace, mapping.childPath(key.getValue()), depth + 1);
            if (mapping.entries().put(key.getValue(), child) != null) {
                throw child.error("'" + child.path() + "' is given twice. Remove one.");
            }
        }
        return mapping;
    }

    /** Between braces YAML ends a value at a comma, so that decimal(9,2) arrives as "decimal(9" and a key "2)". */
    private static List<NodeTuple> rejoinDecimals(List<NodeTuple> entries) {
        List<NodeTuple> joined = new ArrayList<>();
        for (NodeTuple entry : entries) {
            int last = joined.size() - 1;
            if (last >= 0
                    && joined.get(last).getValueNode() instanceof ScalarNode start
                    && start.getValue().matches("(?i)decimal *\\( *\\d+")
                    && entry.getKeyNode() instanceof ScalarNode end
                    && end.getValue().matches("\\d+ *\\)")) {
                Node whole =
                        new ScalarNode(start.getTag(), start.getValue() + "," + end.getValue(), start.getScalarStyle());
                joined.set(last, new NodeTuple(joined.get(last).getKeyNode(), whole));
            } else {
                joined.add(entry);
            }
        }
        return joined;
    }

    private static InvalidInputException nestedTooDeeply(String place) {
        return new InvalidInputException(place + ": nested more than " + MAX_DEPTH + " levels deep.");
    }

    private String place(Optional<Mark> mark) {
        return placeOfLine.apply(mark.map(Mark::getLine).orElse(0) + 1);
    }

    private String expand(String written, String place) {
        Map<String, String> variables = environment;
        if (variables == null) {
            return written;
        }
        return VARIABLE.matcher(written).replaceAll(match -> {
            if (match.group().equals("$${")) {
                return "\\${";
            }
            if (match.group(1) == null) {
                throw new InvalidInputException(place + ": '${' must start a variable such as ${NAME} or"
                        + " ${NAME:-default}. Write '$${' for the characters themselves.");
            }
            String value = variables.get(match.group(1));
            if (match.group(2) != null && (value == null || value.isEmpty())) {
                value = match.group(2);
            }
            if (value == null) {
                throw new InvalidInputException(
                        place + ": the environment variable " + match.group(1) + " is not set.");
            }
            return Matcher.quoteReplacement(value);
        });
    }
}
