package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the JSON Schema in step with the readers and the examples. */
class SchemaTest {
    private static final Path EXAMPLES = Path.of("../cosim-config");
    private static final Path SCHEMA = EXAMPLES.resolve("ghjb.schema.json");
    private static final String STRANGER = "zzzzzz";

    /** Holds each kind of object that has fixed keys, and each choice of words. */
    private static final String EVERYTHING = """
            {"plant": {"states": {"x": {}}, "inputs": {"u": {}}, "dynamics": {"x": "u"}},
             "parameters": {"a": {"value": 1}}, "operatingPoint": {},
             "cost": {"rule": "exact"}, "value": {"method": "riccati"},
             "constraints": {"c": {"require": "x <= a"}},
             "sensors": {"y": {"reads": "x", "noise": 0.01}}, "estimate": {"x": {"deviation": 0.01}},
             "controller": {"lookahead": {"horizon": 1}, "backup": {"policy": {"u": 0}, "horizon": 1}, "filter": false},
             "run": {"schedule": {"a": [{"at": 1, "value": 2}]}},
             "swap": {}, "compare": {},
             "campaign": {"draw": {"a": {"uniform": [1, 2]}}, "accept": {}},
             "report": {"plan": {"x": "x", "y": "2 * x"},
                        "sphere": {"direction": [1, 0, "x"], "cones": {"k": {"axis": [1, 0, 0], "halfAngle": 1}}}}}""";

    private final ObjectMapper mapper = new ObjectMapper();
    private final JsonNode schema = mapper.readTree(SCHEMA.toFile());
    private final JsonNode document = mapper.readTree(EVERYTHING);
    private final Set<JsonNode> compared = Collections.newSetFromMap(new IdentityHashMap<>());

    @TempDir
    Path folder;

    SchemaTest() throws IOException {}

    @Test
    void everyExampleIsValidAndASlipIsNot() throws IOException {
        Schema validator =
                SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schema);
        List<Path> files = new ArrayList<>(List.of(Path.of("src/main/resources/org/ghjb/cli/starter.json")));
        for (Path place : List.of(EXAMPLES, Path.of("../plants/src/main/resources/org/ghjb/internal/plants"))) {
            try (Stream<Path> listed = Files.walk(place)) {
                listed.filter(file -> file.toString().endsWith(".json") && !file.equals(SCHEMA))
                        .forEach(files::add);
            }
        }
        assertThat(files).hasSizeGreaterThan(8);
        for (Path file : files) {
            assertThat(validator.validate(mapper.readTree(file.toFile())))
                    .as("%s", file)
                    .isEmpty();
        }
        assertThat(validator.validate(document)).isEmpty();
        assertThat(validator.validate(((ObjectNode) document).put("constraint", 1)))
                .isNotEmpty();
    }

    @Test
    void theReadersOfferExactlyTheSchemasKeysAndChoices() throws IOException {
        assertThat(complaint()).isEmpty();
        compare(schema.at("/definitions/problem"), document);
        assertThat(compared)
                .as("EVERYTHING must hold each kind of object in the schema")
                .hasSameSizeAs(kindsOfObject(schema));
    }

    private static List<JsonNode> kindsOfObject(JsonNode node) {
        List<JsonNode> kinds = new ArrayList<>(node.has("properties") ? List.of(node) : List.of());
        node.forEach(child -> kinds.addAll(kindsOfObject(child)));
        return kinds;
    }

    /** Walks schema and document together. An unknown key or word makes a reader list the ones that it knows. */
    private void compare(JsonNode rule, JsonNode value) throws IOException {
        if (rule.has("$ref")) {
            compare(schema.at(rule.get("$ref").asText().substring(1)), value);
        }
        for (JsonNode alternative : rule.path("anyOf")) {
            compare(alternative, value);
        }
        if (value.isArray() && rule.has("items")) {
            compare(rule.get("items"), value.get(0));
        }
        if (!(value instanceof ObjectNode object)) {
            return;
        }
        if (rule.has("properties") && compared.add(rule)) {
            object.put(STRANGER, 1);
            assertThat(offered()).containsExactlyInAnyOrderElementsOf(keys(rule.get("properties")));
            object.remove(STRANGER);
        }
        for (String key : keys(object)) {
            JsonNode member = object.get(key);
            JsonNode inner = rule.path("properties").has(key)
                    ? rule.get("properties").get(key)
                    : rule.path("additionalProperties");
            if (inner.has("enum")) {
                object.put(key, STRANGER);
                assertThat(offered()).containsExactly(mapper.treeToValue(inner.get("enum"), String[].class));
            } else if (key.equals("filter")) {
                // A filter excludes the look-ahead, so it is an object only for its turn.
                compare(inner, object.putObject(key));
            } else {
                compare(inner, member);
            }
            object.set(key, member);
        }
    }

    private static List<String> keys(JsonNode object) {
        List<String> keys = new ArrayList<>();
        object.fieldNames().forEachRemaining(keys::add);
        return keys;
    }

    private List<String> offered() throws IOException {
        String complaint = complaint();
        assertThat(complaint).contains(STRANGER, "choose from ");
        return List.of(complaint.replaceFirst("(?s).*choose from ", "").strip().split(", "));
    }

    private String complaint() throws IOException {
        Path file = Files.writeString(folder.resolve("p.json"), document.toString());
        StringWriter err = new StringWriter();
        Main.execute(new PrintWriter(new StringWriter()), new PrintWriter(err), "check", file.toString());
        return err.toString();
    }
}
