package org.ghjb.internal.cosim.fmi;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Port.Type;
import org.slf4j.LoggerFactory;

/** Takes what an FMU logs: it shows each warning once, picks out notices, and keeps the reasons for a failure. */
final class FmuLog {
    private static final int MAX_MESSAGES = 20;
    /** A doubled #, or a variable by its value reference: #r2# in FMI 2, where r is the type, and #2# in FMI 3. */
    private static final Pattern ESCAPE = Pattern.compile("##|#([ribs]?)(\\d{1,10})#");

    private final FmuArchive archive;
    private final Set<String> warned = new HashSet<>();
    private final List<String> recent = new ArrayList<>();
    private int notices;

    FmuLog(FmuArchive archive) {
        this.archive = archive;
    }

    /** Takes a warning or worse. The FMU may call from a thread of its own. */
    synchronized void add(int status, String text) {
        String message = ESCAPE.matcher(text)
                .replaceAll(escape -> Matcher.quoteReplacement(meaning(escape)))
                .strip();
        if (recent.size() < MAX_MESSAGES) {
            recent.add(message);
        }
        int raised = Notice.bitsIn(message);
        notices |= raised;
        if (raised == 0 && status == FmuInstance.WARNING && warned.size() < MAX_MESSAGES && warned.add(message)) {
            LoggerFactory.getLogger(FmuLog.class).warn("{}: {}", archive.file().getFileName(), message);
        }
    }

    /** The notices that were logged since the last call, which also forgets the messages. */
    synchronized int takeNotices() {
        int bits = notices;
        notices = 0;
        recent.clear();
        return bits;
    }

    /** What went wrong, with the FMU's name and what it logged since {@link #takeNotices}. */
    synchronized String explain(String what) {
        String logged = recent.isEmpty() ? "" : " It logged: " + String.join(" ", recent);
        takeNotices();
        return archive.file().getFileName() + ": " + what + "." + logged;
    }

    private String meaning(MatchResult escape) {
        if (escape.group(2) == null) {
            return "#";
        }
        String letter = escape.group(1);
        int reference = (int) Long.parseLong(escape.group(2));
        Optional<String> number = archive.description().variables().stream()
                .filter(variable -> variable.valueReference() == reference)
                .filter(variable -> letter.isEmpty()
                        || letter.equals(letterOf(variable.type().kind())))
                .map(FmuVariable::name)
                .findFirst();
        return number.or(() -> archive.description().literals().stream()
                        .filter(literal -> literal.valueReference() == reference && letter.matches("s?"))
                        .map(FmuLiteral::name)
                        .findFirst())
                .orElse(escape.group());
    }

    private static String letterOf(Type kind) {
        return kind == Type.REAL ? "r" : kind == Type.BOOLEAN ? "b" : "i";
    }
}
