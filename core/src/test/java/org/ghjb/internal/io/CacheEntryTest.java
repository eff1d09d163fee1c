package org.ghjb.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CacheEntryTest {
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
