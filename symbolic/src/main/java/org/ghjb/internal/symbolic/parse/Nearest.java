package org.ghjb.internal.symbolic.parse;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds what a misspelt name was meant to be, by the optimal string alignment distance. Case is ignored. */
public final class Nearest {
    private static final int MOST_LISTED = 32;
    private static final int LONGEST_COMPARED = 100;
    private static final String[] GREEK = ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi"
                    + " omicron pi rho sigma sigma tau upsilon phi chi psi omega")
            .split(" ");

    private Nearest() {}

    /** The known name that is closest to the given one, if any is close enough to be a slip. */
    public static Optional<String> match(String name, Collection<String> known) {
        if (name.length() > LONGEST_COMPARED) {
            return Optional.empty();
        }
        String typed = spelledOut(name);
        String best = null;
        int least = Integer.MAX_VALUE;
        for (String candidate : known) {
            String meant = spelledOut(candidate);
            int shorter = Math.min(typed.length(), meant.length());
            int allowed = Math.min(shorter - 1, (Math.max(typed.length(), meant.length()) + 2) / 3);
            boolean cutShort = shorter >= 3 && (meant.startsWith(typed) || typed.startsWith(meant));
            int distance = distance(typed, meant);
            if ((distance <= allowed || cutShort) && distance < least) {
                least = distance;
                best = candidate;
            }
        }
        return Optional.ofNullable(best);
    }

    /** The end of a message on an unknown name: {@code ; did you mean "x"?}, or else a list of the known names. */
    public static String hint(String name, Collection<String> known) {
        return match(name, known)
                .map(best -> "; did you mean \"" + best + "\"?")
                .orElseGet(() -> list(known));
    }

    private static String list(Collection<String> known) {
        if (known.isEmpty()) {
            return "; there are none to choose from";
        }
        String rest = known.size() > MOST_LISTED ? " and " + (known.size() - MOST_LISTED) + " more" : "";
        return known.stream().limit(MOST_LISTED).collect(Collectors.joining(", ", "; choose from ", rest));
    }

    /** The name in lower case, with "omega" for "ω". */
    private static String spelledOut(String name) {
        StringBuilder plain = new StringBuilder();
        String folded = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        for (char c : folded.toCharArray()) {
            plain.append(c >= 'α' && c <= 'ω' ? GREEK[c - 'α'] : String.valueOf(c));
        }
        return plain.toString();
    }

    private static int distance(String a, String b) {
        int[][] d = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    d[i][j] = i + j;
                    continue;
                }
                int replace = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                d[i][j] = Math.min(replace, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
                }
            }
        }
        return d[a.length()][b.length()];
    }
}
