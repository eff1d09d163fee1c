/* What the FMI layer asks of a plant or a controller: the twin of org.ghjb.internal.block.Block.
 *
 * plant_block.c or controller_block.c defines struct Block. It holds no pointer, so a copy of its bytes is a snapshot. Its member
 * `double values[N_PORTS]` has the variables by value reference, and the first N_INPUT_PORTS of them are the inputs.
 * The functions that compute return NOTICE_* bits. */
#ifndef GHJB_BLOCK_H
#define GHJB_BLOCK_H

/* Marks what most steps do without, so that the compiler leaves it out of their path. */
#ifdef __GNUC__
#define SELDOM __attribute__((noinline))
#else
#define SELDOM
#endif

typedef struct Block Block;

/* Puts every variable back to its start value and forgets the past. block_configure comes next. */
static void block_reset(Block *block);

/* Takes in the parameters. Call it after any of them changed, before the next computation. */
static int block_configure(Block *block);

/* Computes the first outputs, at the start time, from the inputs and parameters. It may be repeated until the first step. */
static int block_initialize(Block *block, double time);

/* Follows block_initialize, with whether the master has set each input. It has no Java twin, since ghjb's own masters
 * set them all. */
static inline int block_check_given(Block *block, const char *given);

/* Advances from `time` by `size` seconds, with the inputs held. */
static int block_step(Block *block, double time, double size);

#endif
