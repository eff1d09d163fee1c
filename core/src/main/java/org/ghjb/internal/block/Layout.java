package org.ghjb.internal.block;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Every size, offset, table and constant that a block's Java and C twins share. Each has one home, a {@link Shared}
 * field, and C gets it by a name that follows from the field's:
 *
 * <ul>
 *   <li>a class's constant has the class's name first: {@code Guard.ROUNDS} is {@code GUARD_ROUNDS};
 *   <li>an object's {@code int} is an offset if it ends in At, and else a count: {@code statusAt} is {@code
 *       STATUS_AT}, and {@code rows} is {@code N_ROWS};
 *   <li>its other fields keep their names: {@code hasBackup} is {@code HAS_BACKUP}.
 * </ul>
 *
 * @param owners classes, for their constants, and objects, for their fields
 */
public record Layout(List<Object> owners) {
    /** One shared value: a Boolean, an Integer, a Double, or an array of int or double. */
    public record Entry(String name, Object value, String comment) {
        /** The value as text, arrays included. */
        public String text() {
            return Arrays.deepToString(new Object[] {value});
        }
    }

    public static Layout of(Object... owners) {
        return new Layout(List.of(owners));
    }

    /** This layout with more owners. */
    public Layout and(Object... more) {
        return new Layout(Stream.concat(owners.stream(), Stream.of(more)).toList());
    }

    /** The entries, owner by owner and then by name. */
    public List<Entry> entries() {
        return owners.stream().flatMap(owner -> entriesOf(owner).stream()).toList();
    }

    /** All names and values. */
    @Override
    public String toString() {
        return entries().stream().map(e -> e.name() + "=" + e.text()).toList().toString();
    }

    private static List<Entry> entriesOf(Object owner) {
        Class<?> type = owner instanceof Class<?> given ? given : owner.getClass();
        return Arrays.stream(type.getDeclaredFields())
                .filter(field -> field.isAnnotationPresent(Shared.class))
                .map(field -> entry(owner, field))
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }

    private static Entry entry(Object owner, Field field) {
        boolean count = field.getType() == int.class && !field.getName().endsWith("At");
        String prefix = owner instanceof Class<?> type ? type.getSimpleName() + "_" : count ? "N_" : "";
        String name = (prefix + field.getName()).replaceAll("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_");
        field.setAccessible(true);
        try {
            return new Entry(
                    name.toUpperCase(Locale.ROOT),
                    field.get(owner),
                    field.getAnnotation(Shared.class).value());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
