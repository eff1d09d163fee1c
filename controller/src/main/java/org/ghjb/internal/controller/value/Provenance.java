package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;

/** Puts into words how a value.json was made. It reads the file alone, so a cached V is told of as a new one is. */
final class Provenance {
    static final String ADVICE = "Try a smaller value.domain, other value.degrees or another value.method";

    private Provenance() {}

    static String describe(Json json) {
        StringJoiner text = new StringJoiner(", ").add(json.get("method").text());
        if (json.get("iterations").exists()) {
            text.add(String.format(
                    Locale.ROOT,
                    "%.0f iterations, integral %.7g",
                    json.get("iterations").number(),
                    json.get("integral").number()));
        }
        if (json.get("discount").exists()) {
            text.add("discounted");
        }
        if (json.get("fit").exists()) {
            boolean projected = json.get("fit").text().equals(GalerkinSearch.PROJECTION);
            text.add(projected ? "projected on the domain" : "fitted on trajectories");
        }
        if (json.get("firstPolicy").exists()) {
            text.add("first policy from " + json.get("firstPolicy").text());
        }
        if (json.get("certificate").exists()) {
            text.add((passed(json) ? "certificate passed" : "certificate failed")
                    + (isShrunk(json) ? " on a part of the domain" : ""));
        }
        return text.toString();
    }

    static List<String> warnings(Json json) {
        List<String> warnings = new ArrayList<>();
        if (json.get("certificate").exists() && !passed(json)) {
            warnings.add("the value function's certificate failed its check (see value.json), so V may not bound"
                    + " the cost. The constraints do not depend on it. " + ADVICE);
        }
        if (isShrunk(json)) {
            warnings.add(
                    "sos found no certificate on the whole of value.domain. V is made for the largest part on which"
                            + " it found one: " + domain(json)
                            + ". Higher value.degrees may certify more, and \"galerkin\""
                            + " needs no certificate");
        }
        if (json.get("discount").exists() && json.get("fit").exists()) {
            warnings.add(
                    "the linearized plant is not stabilizable: the inputs cannot move a quantity that it conserves."
                            + " V brings it to rest where that quantity allows, which may be off the operating point, and"
                            + " discounts the cost by "
                            + Numbers.show(json.get("discount").number(), 2) + " a second");
        }
        return warnings;
    }

    private static boolean passed(Json json) {
        return json.get("certificate").get("passed").bool();
    }

    private static boolean isShrunk(Json json) {
        return json.get("domain").exists()
                && json.get("domainShares").exists()
                && json.get("domainShares").elements().stream().anyMatch(share -> share.number() < 1);
    }

    private static String domain(Json json) {
        List<Json> variables = json.get("variables").elements();
        List<Json> low = json.get("domain").get("low").elements();
        List<Json> high = json.get("domain").get("high").elements();
        StringJoiner text = new StringJoiner(", ", "\"domain\": {", "}");
        for (int i = 0; i < variables.size(); i++) {
            text.add('"' + variables.get(i).text() + "\": ["
                    + Numbers.show(low.get(i).number(), 3) + ", "
                    + Numbers.show(high.get(i).number(), 3) + "]");
        }
        return text.toString();
    }
}
