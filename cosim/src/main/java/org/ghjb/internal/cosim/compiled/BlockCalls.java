package org.ghjb.internal.cosim.compiled;

/** The functions of {@code block_calls.c}. It is public because each library has a class loader of its own. */
public interface BlockCalls {
    int reset(long block);

    int configure(long block);

    int initialize(long block);

    int step(long block, double time, double size);

    int trace(long block, double size, int steps, long path);

    /** Each library binds a copy of this class. These are plain JNI methods: a call through JNA costs a step's time. */
    final class Unbound implements BlockCalls {
        @Override
        public native int reset(long block);

        @Override
        public native int configure(long block);

        @Override
        public native int initialize(long block);

        @Override
        public native int step(long block, double time, double size);

        @Override
        public native int trace(long block, double size, int steps, long path);
    }
}
