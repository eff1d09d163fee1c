package org.ghjb.internal.symbolic.code;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;
import org.ghjb.internal.symbolic.Expr;

/** Compiles listings to JVM classes with Janino, one class for each. */
final class Bytecode {
    private Bytecode() {}

    static Map<String, Kernel> compile(List<Listing> listings) {
        try {
            SimpleCompiler compiler = new SimpleCompiler();
            compiler.setParentClassLoader(Kernel.class.getClassLoader());
            compiler.cook(source(listings));
            Map<String, Kernel> kernels = new HashMap<>();
            for (Listing listing : listings) {
                Class<?> type = compiler.getClassLoader().loadClass(className(listing));
                List<Expr> tables = SourcePrinter.tables(List.of(listing));
                for (int i = 0; i < tables.size(); i++) {
                    type.getField(SourcePrinter.tableName(i))
                            .set(null, tables.get(i).slot().own());
                }
                kernels.put(listing.name(), (Kernel) type.getConstructor().newInstance());
            }
            return kernels;
        } catch (CompileException | ReflectiveOperationException e) {
            throw new IllegalStateException("generated code did not compile: " + e.getMessage(), e);
        }
    }

    static String source(List<Listing> listings) {
        StringBuilder source = new StringBuilder();
        for (Listing listing : listings) {
            source.append("public final class " + className(listing) + " implements " + Kernel.class.getName() + " {\n")
                    .append("public void apply(double[] x, double[] u, double[] c, double[] y) {\n")
                    .append(SourcePrinter.functionName(listing) + "(x, u, c, y);\n}\n")
                    .append(SourcePrinter.JAVA.print(List.of(listing)))
                    .append("}\n");
        }
        return source.toString();
    }

    private static String className(Listing listing) {
        return "Kernel_" + listing.name();
    }
}
