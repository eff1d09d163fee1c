package org.ghjb.internal.cosim.fmi;

import com.sun.jna.CallbackReference;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.internal.block.Notice;
import org.javafmi.proxy.v2.CallbackFunctions;
import org.javafmi.proxy.v2.Callbacks;
import org.slf4j.LoggerFactory;

/** What one FMU instance may call back: the C library's memory functions, and a logger that keeps what it is told. */
final class FmuCallbacks implements Callbacks.Logger {
    private static final int MAX_MESSAGES = 20;
    private static final Pattern CONVERSION = Pattern.compile("%(.)");

    private final CallbackFunctions functions = new CallbackFunctions();
    private final Set<String> warned = new LinkedHashSet<>();
    private final List<String> recent = new ArrayList<>();
    private final String source;
    private int notices;

    FmuCallbacks(String source) {
        this.source = source;
        // JavaFMI's allocator is a linked list that is not thread-safe.
        NativeLibrary c = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
        functions.memoryAllocator = (Callbacks.MemoryAllocator)
                CallbackReference.getCallback(Callbacks.MemoryAllocator.class, c.getFunction("calloc"));
        functions.memoryLiberator = (Callbacks.MemoryLiberator)
                CallbackReference.getCallback(Callbacks.MemoryLiberator.class, c.getFunction("free"));
        functions.logger = this;
    }

    CallbackFunctions functions() {
        return functions;
    }

    @Override
    public synchronized void logMessage(
            Pointer environment, String instance, int status, String category, String format, Pointer argument) {
        if (status == FmuBlock.OK || format == null) {
            return;
        }
        String message = format(format, argument).replace("##", "#").strip();
        if (recent.size() < MAX_MESSAGES) {
            recent.add(message);
        }
        int raised = Notice.bitsIn(message);
        notices |= raised;
        if (raised == 0 && status == FmuBlock.WARNING && warned.size() < MAX_MESSAGES && warned.add(message)) {
            LoggerFactory.getLogger(FmuCallbacks.class).warn("{}: {}", source, message);
        }
    }

    /** The notices that were logged since the last call, which also forgets the messages. */
    synchronized int takeNotices() {
        int bits = notices;
        notices = 0;
        recent.clear();
        return bits;
    }

    /** What the FMU logged since {@link #takeNotices}, to follow an error message. */
    synchronized String explanation() {
        return recent.isEmpty() ? "" : " It logged: " + String.join(" ", recent);
    }

    /** The message is a printf format. A callback from Java sees its first argument only, if that is in a register. */
    private static String format(String format, Pointer argument) {
        Matcher first = CONVERSION.matcher(format.replace("%%", "__"));
        if (!first.find() || Platform.isMac() && Platform.isARM()) {
            return format.replace("%%", "%");
        }
        String value =
                switch (first.group(1)) {
                    case "s" -> argument == null ? "" : argument.getString(0, "UTF-8");
                    case "d", "i", "u" -> Integer.toString((int) Pointer.nativeValue(argument));
                    default -> first.group();
                };
        return format.substring(0, first.start()).replace("%%", "%")
                + value
                + format.substring(first.end()).replace("%%", "%");
    }
}
