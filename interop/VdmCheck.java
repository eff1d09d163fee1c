import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import maestro.MaestroCheckFMI2;

/** Prints a line for each fault that VDMCheck finds in the model descriptions that are named. */
final class VdmCheck {
    public static void main(String[] files) throws Exception {
        for (String file : files) {
            try (InputStream xml = Files.newInputStream(Path.of(file))) {
                new MaestroCheckFMI2().check(xml).forEach(fault -> System.out.println("FAULT " + file + ": " + fault));
            }
        }
    }
}
