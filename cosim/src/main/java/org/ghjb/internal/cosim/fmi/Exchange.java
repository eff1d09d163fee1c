package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.io.Numbers;

/** Variables of one type that go to or come from an FMU in one call. Their elements lie in a block's values. */
final class Exchange {
    /** A variable, and the range of its elements among the values. */
    private record Member(FmuVariable variable, int from, int to) {}

    private final ValueType type;
    private final List<Member> members;
    private final String getter;
    private final String setter;
    private final int[] references;
    private final Memory buffer;

    private Exchange(ValueType type, List<Member> members) {
        this.type = type;
        this.members = members;
        getter = "Get" + type.name();
        setter = "Set" + type.name();
        references = new int[members.size()];
        buffer = new Memory(
                type.bytes() * members.stream().mapToLong(m -> m.to - m.from).sum());
    }

    /** One exchange for each type among those of the block's variables that are wanted. */
    static List<Exchange> of(List<FmuVariable> variables, Predicate<FmuVariable> wanted) {
        Map<ValueType, List<Member>> byType = new LinkedHashMap<>();
        int position = 0;
        for (FmuVariable variable : variables) {
            Member member = new Member(
                    variable, position, position + variable.elements().size());
            position = member.to;
            if (wanted.test(variable)) {
                byType.computeIfAbsent(variable.type(), type -> new ArrayList<>())
                        .add(member);
            }
        }
        return byType.entrySet().stream()
                .map(entry -> new Exchange(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** Sends the variables whose values differ from those that the instance holds, and notes that it now has them. */
    void send(FmuInstance instance, double[] values, double[] held) {
        int variables = 0;
        int count = 0;
        for (Member member : members) {
            if (!Arrays.equals(values, member.from, member.to, held, member.from, member.to)) {
                references[variables++] = member.variable.valueReference();
                for (int i = member.from; i < member.to; i++) {
                    requireValid(instance, member, i, values[i]);
                    type.write(buffer, count++, values[i]);
                    held[i] = values[i];
                }
            }
        }
        if (variables > 0) {
            instance.transfer(setter, references, variables, buffer, count);
        }
    }

    void receive(FmuInstance instance, double[] values) {
        Arrays.setAll(references, i -> members.get(i).variable.valueReference());
        instance.transfer(getter, references, references.length, buffer, (int) (buffer.size() / type.bytes()));
        int count = 0;
        for (Member member : members) {
            for (int i = member.from; i < member.to; i++) {
                values[i] = type.read(buffer, count++);
            }
        }
    }

    private void requireValid(FmuInstance instance, Member member, int position, double value) {
        Port element = member.variable.elements().get(position - member.from);
        if (Double.isNaN(value) && Double.isNaN(element.start())) {
            throw instance.failure(element.name() + " has no start value, so it must be given with the rest of "
                    + member.variable.name());
        }
        if (!type.holds(value)) {
            throw instance.failure(
                    element.name() + " is of the type " + type.name() + ", so it cannot be " + Numbers.show(value));
        }
    }
}
