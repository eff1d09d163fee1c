package org.ghjb.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.agent.Agent;
import org.ghjb.agent.Status;
import org.ghjb.cli.Main;
import org.junit.jupiter.api.Test;

/** The rules that span all modules. They are tested here because this module sees every other. */
class SourceTreeTest {
    private static final List<Class<?>> API =
            List.of(Agent.class, Status.class, BadInputException.class, GhjbException.class);
    private static final String INTERNAL = "org.ghjb.internal.";
    private static final String PACKAGE_INFO = "package-info";

    /** A source file, and the full name of its type. */
    private record SourceFile(Path path, String type) {
        String simpleName() {
            return type.substring(type.lastIndexOf('.') + 1);
        }
    }

    @Test
    void onlyTheApiAndTheEntryPointArePublicOutsideInternal() throws IOException, ClassNotFoundException {
        List<Class<?>> exposed = new ArrayList<>();
        for (SourceFile source : sources("main")) {
            if (!source.type().startsWith(INTERNAL)
                    && !source.type().startsWith(getClass().getPackageName() + ".")
                    && !source.simpleName().equals(PACKAGE_INFO)) {
                addExposed(Class.forName(source.type(), false, getClass().getClassLoader()), exposed);
            }
        }
        List<Class<?>> allowed = new ArrayList<>(API);
        allowed.add(Main.class);
        assertThat(exposed).containsExactlyInAnyOrderElementsOf(allowed);
    }

    @Test
    void theApiNamesNoInternalType() {
        List<String> signatures = new ArrayList<>();
        for (Class<?> type : API) {
            signatures.add(type.getGenericSuperclass().getTypeName());
            Stream.of(type.getGenericInterfaces()).forEach(parent -> signatures.add(parent.getTypeName()));
            Stream.of(type.getDeclaredConstructors())
                    .filter(member -> isExposed(member.getModifiers()))
                    .map(Constructor::toGenericString)
                    .forEach(signatures::add);
            Stream.of(type.getDeclaredMethods())
                    .filter(member -> isExposed(member.getModifiers()))
                    .map(Method::toGenericString)
                    .forEach(signatures::add);
            Stream.of(type.getDeclaredFields())
                    .filter(member -> isExposed(member.getModifiers()))
                    .map(Field::toGenericString)
                    .forEach(signatures::add);
        }
        assertThat(signatures).anyMatch(text -> text.contains("Agent.step")).noneMatch(text -> text.contains(INTERNAL));
    }

    @Test
    void noClassNameIsUsedTwice() throws IOException {
        assertThat(Stream.concat(sources("main").stream(), sources("test").stream())
                        .map(SourceFile::simpleName)
                        .filter(name -> !name.equals(PACKAGE_INFO)))
                .contains("Agent", "SourceTreeTest")
                .doesNotHaveDuplicates();
    }

    @Test
    void everyPackageSaysItsJob() throws IOException {
        assertThat(sources("main").stream()
                        .map(source -> source.path().resolveSibling(PACKAGE_INFO + ".java"))
                        .distinct())
                .isNotEmpty()
                .allSatisfy(info -> assertThat(info).content().startsWith("/**"));
    }

    private static void addExposed(Class<?> type, List<Class<?>> exposed) {
        if (isExposed(type.getModifiers())) {
            exposed.add(type);
            Stream.of(type.getDeclaredClasses()).forEach(nested -> addExposed(nested, exposed));
        }
    }

    private static boolean isExposed(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static List<SourceFile> sources(String set) throws IOException {
        List<SourceFile> found = new ArrayList<>();
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            for (Path root : modules.map(module -> module.resolve("src/" + set + "/java"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(root)) {
                    files.filter(file -> file.toString().endsWith(".java")).forEach(file -> {
                        String name = root.relativize(file).toString().replaceFirst("\\.java$", "");
                        found.add(new SourceFile(file, name.replaceAll("[/\\\\]", ".")));
                    });
                }
            }
        }
        return found;
    }
}
