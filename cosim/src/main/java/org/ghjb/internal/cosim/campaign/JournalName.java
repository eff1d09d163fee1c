package org.ghjb.internal.cosim.campaign;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.cosim.swap.Swap;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.io.Json;

/**
 * Names a journal by a hash of its campaign, so that a changed problem never resumes from stale rows, and never
 * overwrites them. The cases' values are not in the hash: each row is compared with its case when it is read back.
 */
final class JournalName {
    private static final Pattern JOURNAL = Pattern.compile("campaign-(\\d+)-of-(\\d+)-\\p{XDigit}+\\.partial");

    private JournalName() {}

    static String of(Setup setup, Blueprint controller, Coupling coupling, Cases cases, Shard shard) {
        MessageDigest digest = sha256();
        Experiment experiment = setup.experiment(0);
        Stream.Builder<Object> parts = Stream.builder()
                .add(coupling)
                .add(cases.names())
                .add(Arrays.toString(cases.values(1)))
                .add(experiment.fingerprint());
        Stream.concat(Stream.of(controller, setup.plant()), setup.swap().flatMap(Swap::blueprint).stream())
                .forEach(unit -> parts.add(
                        List.of(unit.ports(), unit.layout(), unit.program().toC())));
        setup.swap().map(Swap::fingerprint).ifPresent(parts::add);
        parts.build().forEach(part -> digest.update((part + "\n").getBytes(StandardCharsets.UTF_8)));
        setup.swap().flatMap(Swap::archive).map(FmuArchive::file).ifPresent(fmu -> add(digest, fmu));
        return "campaign-" + shard.label() + "-" + HexFormat.of().formatHex(digest.digest(), 0, 8) + ".partial";
    }

    /** Refuses a folder that another shard of the same campaign uses, since the last to finish would replace it. */
    static void requireOwnFolder(Path journal, Shard shard) throws IOException {
        Path folder = journal.toAbsolutePath().getParent();
        try (Stream<Path> files = Files.list(folder)) {
            Stream<Shard> running = files.map(
                            file -> JOURNAL.matcher(file.getFileName().toString()))
                    .filter(Matcher::find)
                    .map(found -> Shard.parse(found.group(1) + "/" + found.group(2)));
            Optional<Shard> other = Stream.concat(running, finishedIn(folder).stream())
                    .filter(found -> found.count() == shard.count() && found.index() != shard.index())
                    .findFirst();
            if (other.isPresent()) {
                if (Files.size(journal) == 0) {
                    Files.delete(journal);
                }
                throw new BadInputException(folder + ": this folder has the results of shard " + other.get()
                        + ", which shard " + shard + " would replace. Give each shard an --out of its own.");
            }
        }
    }

    private static Optional<Shard> finishedIn(Path folder) {
        try {
            return Optional.of(Shard.parse(Json.read(folder.resolve("summary.json"))
                    .get(CampaignSummary.SHARD)
                    .text()));
        } catch (BadInputException noSummaryOfAShard) {
            return Optional.empty();
        }
    }

    private static void add(MessageDigest digest, Path file) {
        try (OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            Files.copy(file, sink);
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot be read: " + Failures.reason(e), e);
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
