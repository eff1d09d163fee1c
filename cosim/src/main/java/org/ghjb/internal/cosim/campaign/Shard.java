package org.ghjb.internal.cosim.campaign;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.BadInputException;

/** Every {@code count}-th case, starting with case {@code index}. Both count from 1. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    /** Reads {@code i/n}. */
    public static Shard parse(String text) {
        Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text.strip());
        if (parts.matches()) {
            Shard shard = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
            if (shard.index >= 1 && shard.index <= shard.count) {
                return shard;
            }
        }
        throw new BadInputException("--shard " + text + ": expected i/n with i from 1 to n, such as 1/4");
    }

    /** How many of a campaign's cases are in this shard. */
    public int size(int cases) {
        return cases < index ? 0 : (cases - index) / count + 1;
    }

    /** The number of the case at a position in this shard, counted from zero. */
    int caseNumber(int position) {
        return index + position * count;
    }

    /** A form that can be part of a file's name. */
    public String label() {
        return index + "-of-" + count;
    }

    @Override
    public String toString() {
        return index + "/" + count;
    }
}
