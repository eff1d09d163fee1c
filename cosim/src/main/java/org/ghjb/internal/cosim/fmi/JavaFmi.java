package org.ghjb.internal.cosim.fmi;

import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ghjb.GhjbException;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.io.ScratchFolder;
import org.javafmi.proxy.FmuFile;
import org.javafmi.proxy.v2.Fmu;

/**
 * Points JavaFMI at a library that was unpacked here. Left to itself, it unpacks without checks to a predictable
 * folder, and shares one library among FMUs with one GUID. So it is shown a stand-in archive, which forbids sharing.
 */
final class JavaFmi extends FmuFile {
    private static final String STAND_IN = """
            <fmiModelDescription fmiVersion="2.0" modelName="m" guid="ghjb">
            <CoSimulation modelIdentifier="m" canBeInstantiatedOnlyOncePerProcess="true"/>
            <ModelVariables/><ModelStructure/></fmiModelDescription>""";

    private static JavaFmi standIn;

    private String library;

    private JavaFmi(File archive) {
        super(archive);
        super.deleteTemporalFolder();
    }

    static synchronized Fmu open(FmuImage image) {
        if (standIn == null) {
            standIn = create();
        }
        standIn.library = image.library();
        // JavaFMI prints a line for each function that the library lacks, needed or not, and would for every case.
        PrintStream err = System.err;
        Thread opener = Thread.currentThread();
        System.setErr(new PrintStream(err, true) {
            @Override
            public void println(String line) {
                if (Thread.currentThread() != opener) {
                    err.println(line);
                }
            }
        });
        try {
            return new Fmu(standIn);
        } finally {
            System.setErr(err);
        }
    }

    @Override
    public String getLibraryPath() {
        return library;
    }

    private static JavaFmi create() {
        try (ScratchFolder folder = ScratchFolder.create()) {
            Path archive = folder.path().resolve(folder.path().getFileName() + ".fmu");
            // The lock holds off the process's exit for as long as JavaFMI's own folder exists.
            synchronized (folder) {
                try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
                    zip.putNextEntry(new ZipEntry(ImportedDescription.FILE));
                    zip.write(STAND_IN.getBytes(StandardCharsets.UTF_8));
                }
                return new JavaFmi(archive.toFile());
            }
        } catch (IOException e) {
            throw new GhjbException("Cannot write a temporary file: " + Failures.reason(e), e);
        }
    }
}
