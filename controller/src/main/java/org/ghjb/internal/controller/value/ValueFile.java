package org.ghjb.internal.controller.value;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** The content of a value.json, with the variables in the order of the cost's states. */
record ValueFile(Polynomial value, Optional<Domain> domain) {
    /** The keys that ghjb writes. */
    static final List<String> KEYS = List.of(
            "format",
            "variables",
            "method",
            "degrees",
            "iterations",
            "integral",
            "integrals",
            "fit",
            "reason",
            "discount",
            "hjbResidual",
            "firstPolicy",
            "domainShares",
            "certificate",
            "trial",
            "domain",
            "terms");

    private static final int MAX_DEGREE = 64;

    static ValueFile read(Json json, List<Expr> states) {
        if (json.get("format").number(1) != 1) {
            throw json.get("format").mismatch("1, the only format that this version of ghjb reads");
        }
        int[] column = columns(json.get("variables").required(), states);
        SortedMap<Monomial, Double> terms = new TreeMap<>();
        for (Json term : json.get("terms").required().elements()) {
            term.allowKeys("exponents", "coefficient");
            Monomial monomial = Monomial.of(byState(term.get("exponents"), column).stream()
                    .mapToInt(exponent -> exponent.integer(0, MAX_DEGREE))
                    .toArray());
            if (monomial.degree() > MAX_DEGREE) {
                throw term.error("the term has degree " + monomial.degree() + ", and the limit is " + MAX_DEGREE);
            }
            if (terms.put(monomial, term.get("coefficient").number()) != null) {
                throw term.error("an earlier term has the same exponents");
            }
        }
        Json domain = json.get("domain").allowKeys("low", "high");
        return new ValueFile(
                new Polynomial(terms), domain.exists() ? Optional.of(domain(domain, column)) : Optional.empty());
    }

    /** For each state, its position among the file's variables. */
    private static int[] columns(Json variables, List<Expr> states) {
        List<String> wanted = states.stream().map(Expr::name).toList();
        List<String> given = variables.elements().stream().map(Json::text).toList();
        if (given.size() != wanted.size() || !given.containsAll(wanted)) {
            throw variables.error("expected the states of the cost, " + wanted + ", in any order, got " + given
                    + ". Make cost.states and this list agree");
        }
        return wanted.stream().mapToInt(given::indexOf).toArray();
    }

    private static List<Json> byState(Json list, int[] column) {
        List<Json> elements = list.required().elements();
        if (elements.size() != column.length) {
            throw list.mismatch("one number for each of the " + column.length + " variables");
        }
        return IntStream.of(column).mapToObj(elements::get).toList();
    }

    private static Domain domain(Json json, int[] column) {
        List<Double> low =
                byState(json.get("low"), column).stream().map(Json::number).toList();
        List<Double> high =
                byState(json.get("high"), column).stream().map(Json::number).toList();
        if (IntStream.range(0, column.length)
                .anyMatch(i -> low.get(i) > 0 || high.get(i) < 0 || low.get(i) >= high.get(i))) {
            throw json.error(
                    "each range must have low < high and hold 0, since it is a deviation from the operating point");
        }
        return new Domain(low, high);
    }

    ValueFunction function(List<Expr> states) {
        return new ValueFunction(value, value.toExpr(states), domain);
    }

    /** The text of the file, with the members that say how it was made. */
    String write(List<Expr> states, Map<String, Object> provenance) {
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("format", 1);
        root.put("variables", states.stream().map(Expr::name).toList());
        root.putAll(provenance);
        domain.ifPresent(box -> root.put("domain", pair("low", box.low(), "high", box.high())));
        List<Object> terms = new ArrayList<>();
        value.terms().forEach((monomial, coefficient) -> {
            List<Integer> exponents = IntStream.range(0, states.size())
                    .mapToObj(monomial::exponent)
                    .toList();
            terms.add(pair("exponents", exponents, "coefficient", coefficient));
        });
        root.put("terms", terms);
        return print(root);
    }

    /** A file as strict JSON, with all its members, and with this trial in place of any earlier one. */
    static String withTrial(Json json, Json trial) {
        Map<String, Object> root = new LinkedHashMap<>();
        json.members().forEach((key, member) -> {
            if (key.equals("terms")) {
                root.put("trial", plain(trial));
            }
            if (!key.equals("trial")) {
                root.put(key, plain(member));
            }
        });
        return print(root);
    }

    static String print(Map<String, Object> root) {
        return print(root, 0) + "\n";
    }

    private static Object plain(Json json) {
        if (json.isObject()) {
            Map<String, Object> members = new LinkedHashMap<>();
            json.members().forEach((key, member) -> members.put(key, plain(member)));
            return members;
        }
        if (json.isList()) {
            return json.elements().stream().map(ValueFile::plain).toList();
        }
        if (json.isNumber()) {
            return json.number();
        }
        return json.isText() ? json.text() : json.isBoolean() ? json.bool() : null;
    }

    private static Map<String, Object> pair(String firstKey, Object first, String secondKey, Object second) {
        Map<String, Object> pair = new LinkedHashMap<>();
        pair.put(firstKey, first);
        pair.put(secondKey, second);
        return pair;
    }

    /** Prints one line for each member of the root and for each term. */
    private static String print(Object item, int depth) {
        if (item instanceof Map<?, ?> map) {
            StringJoiner text =
                    depth == 0 ? new StringJoiner(",\n  ", "{\n  ", "\n}") : new StringJoiner(", ", "{", "}");
            map.forEach((key, member) -> text.add(print(key, depth + 1) + ": " + print(member, depth + 1)));
            return text.toString();
        }
        if (item instanceof List<?> list) {
            boolean table = depth == 1 && list.stream().anyMatch(Map.class::isInstance);
            StringJoiner text =
                    table ? new StringJoiner(",\n    ", "[\n    ", "\n  ]") : new StringJoiner(", ", "[", "]");
            list.forEach(element -> text.add(print(element, depth + 1)));
            return text.toString();
        }
        if (item instanceof Double number) {
            // Unlike Double.toString, this gives the same digits on every Java version.
            return Double.isFinite(number) ? NumberOutput.toString(number, true).replaceFirst("\\.0$", "") : "null";
        }
        return item instanceof String text
                ? '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"'
                : String.valueOf(item);
    }
}
