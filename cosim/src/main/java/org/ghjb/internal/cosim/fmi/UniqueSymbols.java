package org.ghjb.internal.cosim.fmi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * GCC marks the static variables of C++ templates and inline functions as unique. Linux's loader then shares them among
 * all copies of a library, and never unloads it. Marked as weak, as Clang has them, they belong to one copy.
 */
final class UniqueSymbols {
    // From the ELF specification, for 64 bits and little-endian numbers.
    private static final long IDENTITY = 0x01_02_46_4c_45_7fL;
    private static final long IDENTITY_MASK = 0xff_ff_ff_ff_ff_ffL;
    private static final int E_SHOFF = 0x28;
    private static final int E_SHNUM = 0x3c;
    private static final int SECTION_BYTES = 0x40;
    private static final int SH_TYPE = 0x04;
    private static final int SH_OFFSET = 0x18;
    private static final int SH_SIZE = 0x20;
    private static final int SHT_DYNSYM = 11;
    private static final int SYMBOL_BYTES = 0x18;
    private static final int ST_INFO = 0x04;
    private static final int STB_WEAK = 2;
    private static final int STB_GNU_UNIQUE = 10;

    private UniqueSymbols() {}

    /** Changes the unpacked library. A file that is no such library is left for the loader to refuse. */
    static void weaken(Path library) throws IOException {
        ByteBuffer elf = ByteBuffer.wrap(Files.readAllBytes(library)).order(ByteOrder.LITTLE_ENDIAN);
        boolean changed = false;
        try {
            int sections = (elf.getLong(0) & IDENTITY_MASK) == IDENTITY ? elf.getChar(E_SHNUM) : 0;
            for (int i = 0; i < sections; i++) {
                int section = (int) elf.getLong(E_SHOFF) + i * SECTION_BYTES;
                if (elf.getInt(section + SH_TYPE) == SHT_DYNSYM) {
                    changed |= weaken(elf, (int) elf.getLong(section + SH_OFFSET), elf.getLong(section + SH_SIZE));
                }
            }
        } catch (IndexOutOfBoundsException truncated) {
            return;
        }
        if (changed) {
            Files.write(library, elf.array());
        }
    }

    private static boolean weaken(ByteBuffer elf, int table, long bytes) {
        boolean changed = false;
        for (int at = table + ST_INFO; at < table + bytes; at += SYMBOL_BYTES) {
            if ((elf.get(at) & 0xf0) == STB_GNU_UNIQUE << 4) {
                elf.put(at, (byte) (STB_WEAK << 4 | elf.get(at) & 0x0f));
                changed = true;
            }
        }
        return changed;
    }
}
