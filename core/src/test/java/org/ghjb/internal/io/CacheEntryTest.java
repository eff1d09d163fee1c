package org.ghjb.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheEntryTest {
    @Test
    void onlyOldEntriesOfTheKindAreRemoved(@TempDir Path folder) throws IOException {
        List<String> oldestFirst = List.of("value-1", "binary-2", "binary-1", "binary-3");
        for (String name : oldestFirst) {
            Files.setLastModifiedTime(
                    Files.createFile(folder.resolve(name)), FileTime.fromMillis(10_000L * oldestFirst.indexOf(name)));
        }
        CacheEntry.keepNewest(folder, "binary-", 2);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("value-1", "binary-1", "binary-3");
    }

    @Test
    void theFolderFollowsTheSystemsCustom() {
        Path home = Path.of("home");
        assertThat(CacheEntry.folder(Map.of("GHJB_CACHE", "mine"), "Linux", home))
                .isEqualTo(Path.of("mine"));
        assertThat(CacheEntry.folder(Map.of("GHJB_CACHE", ""), "Linux", home)).isEqualTo(Path.of("home/.cache/ghjb"));
        assertThat(CacheEntry.folder(Map.of("XDG_CACHE_HOME", "x"), "Linux", home))
                .isEqualTo(Path.of("x/ghjb"));
        assertThat(CacheEntry.folder(Map.of(), "Mac OS X", home)).isEqualTo(Path.of("home/Library/Caches/ghjb"));
        assertThat(CacheEntry.folder(Map.of("LOCALAPPDATA", "l"), "Windows 11", home))
                .isEqualTo(Path.of("l/ghjb"));
    }
}
