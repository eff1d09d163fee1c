package org.ghjb.internal.export;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Joins Mach-O libraries for several processors into one file, as Apple's lipo does: FMI 2.0 has one macOS folder. */
final class UniversalBinary {
    private static final int MAGIC = 0xCAFEBABE;
    /** Each library starts on a page of 2^14 bytes. */
    private static final int PAGE_BITS = 14;

    private static final int PAGE = 1 << PAGE_BITS;

    private UniversalBinary() {}

    static byte[] of(List<byte[]> libraries) {
        int size = PAGE + libraries.stream().mapToInt(UniversalBinary::padded).sum();
        ByteBuffer file = ByteBuffer.allocate(size).putInt(MAGIC).putInt(libraries.size());
        int offset = PAGE;
        for (byte[] library : libraries) {
            ByteBuffer header = ByteBuffer.wrap(library).order(ByteOrder.LITTLE_ENDIAN);
            int cpuType = header.getInt(4);
            int cpuSubtype = header.getInt(8);
            file.putInt(cpuType)
                    .putInt(cpuSubtype)
                    .putInt(offset)
                    .putInt(library.length)
                    .putInt(PAGE_BITS);
            file.put(offset, library);
            offset += padded(library);
        }
        return file.array();
    }

    private static int padded(byte[] library) {
        return (library.length + PAGE - 1) / PAGE * PAGE;
    }
}
