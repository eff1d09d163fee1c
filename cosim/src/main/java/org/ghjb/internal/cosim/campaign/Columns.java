package org.ghjb.internal.cosim.campaign;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.symbolic.parse.Nearest;

/** Tells what the columns of a file of cases are: parameters, remarks, or slips. */
final class Columns {
    /** A column under such a name may hold numbers, and still be remarks. */
    private static final Pattern REMARK =
            Pattern.compile("(?i)(note|remark|comment|description|label|name|scenario|case|run|id)s?");

    /** A value, also with a unit or as a spreadsheet's error. */
    private static final Pattern VALUE =
            Pattern.compile("(?i)[-+]?[.,]?\\d[\\d.,]*(e[-+]?\\d+)? ?[^\\s\\d-]{0,5}\\d?|true|false|#\\S+[!?]|#N/A");

    private final Set<String> known;

    Columns(Set<String> known) {
        this.known = known;
    }

    /** The parameter with this name, or else the only one that differs from it in letter case alone. */
    Optional<String> parameter(String name) {
        List<String> alike = known.contains(name) ? List.of(name) : alike(name);
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    /** Whether a column that is no parameter is remarks. One that may be a misspelt parameter is not. */
    boolean isRemarks(String name, List<String> cells) {
        long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
        long values = cells.stream().filter(VALUE.asMatchPredicate()).count();
        boolean isText = values == 0 || 2 * values < filled;
        boolean isNear =
                Nearest.match(name, known).isPresent() || firstElement(name).isPresent();
        boolean isState = parameter(PortNames.initial(name)).isPresent();
        return REMARK.matcher(name).matches() ? isText || !isState : isText && !isNear;
    }

    /** Why a column is neither. */
    String objection(String name) {
        if (alike(name).size() > 1) {
            return "is ambiguous: it could be \"" + String.join("\" or \"", alike(name)) + "\"";
        }
        return "is no parameter"
                + firstElement(name)
                        .map(element -> "; give each of its elements a column, such as \"" + element + "\".")
                        .orElseGet(() -> Nearest.hint(name, known).replaceFirst("(?<!\\?)$", "."))
                + " If it holds remarks, call it \"note\".";
    }

    private Optional<String> firstElement(String name) {
        return parameter(name + "[1]").or(() -> parameter(name + "[1,1]"));
    }

    private List<String> alike(String name) {
        return known.stream().filter(name::equalsIgnoreCase).sorted().toList();
    }
}
