/* Replays recorded inputs through embedded controllers on a bare Cortex-M under QEMU. See cortex_m.py, which writes
 * recorded.h. There is no operating system and no heap, so code that needs either does not link.
 *
 * For each step it prints a line of 64-bit hexadecimal numbers: clock ticks, bytes of stack, and the controls. */
#include <stdint.h>
#include <string.h>

#include "recorded.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88)
#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define SYSTICK_VALUE REGISTER(0xE000E018)
#define SYSTICK_MASK 0xFFFFFFu

#define STACK_WORDS 8192
#define PAINT 0xA5C3E187u

enum { HOST_WRITE = 0x04, HOST_EXIT = 0x18, EXIT_DONE = 0x20026, EXIT_FAULT = 0x20023 };

static uint32_t stack[STACK_WORDS] __attribute__((aligned(8)));

static void ask_host(int operation, const void *argument) {
    __asm__ volatile("mov r0, %0\n mov r1, %1\n bkpt 0xAB" : : "r"(operation), "r"(argument) : "r0", "r1", "memory");
}

static void print(uint64_t number) {
    char text[18] = "0000000000000000 ";
    for (int i = 15; i >= 0; i--, number >>= 4) {
        text[i] = "0123456789abcdef"[number & 15];
    }
    ask_host(HOST_WRITE, text);
}

/* Paints the stack below the caller's frame, and returns where that ends. */
static inline __attribute__((always_inline)) volatile uint32_t *paint(void) {
    volatile uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (volatile uint32_t *word = stack; word < top; word++) {
        *word = PAINT;
    }
    return top;
}

static inline __attribute__((always_inline)) uint32_t used_below(volatile uint32_t *top) {
    volatile uint32_t *word = stack;
    while (word < top && *word == PAINT) {
        word++;
    }
    return (uint32_t)(top - word) * sizeof *word;
}

static void print_step(uint32_t ticks, uint32_t bytes, const double *controls, int count) {
    print(ticks & SYSTICK_MASK);
    print(bytes);
    for (int i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &controls[i], sizeof bits);
        print(bits);
    }
    ask_host(HOST_WRITE, "\n");
}

/* A recorded row is the time, and then the inputs. */
#define REPLAY(name, NAME)                                                                                             \
    {                                                                                                                  \
        static name##_controller controller;                                                                           \
        double outputs[NAME##_N_OUTPUTS];                                                                              \
        name##_initialize(&controller);                                                                                \
        for (size_t k = 0; k < sizeof NAME##_ROWS / sizeof *NAME##_ROWS; k++) {                                        \
            volatile uint32_t *top = paint();                                                                          \
            const uint32_t before = SYSTICK_VALUE;                                                                     \
            name##_step(&controller, NAME##_ROWS[k][0], &NAME##_ROWS[k][1], outputs);                                  \
            const uint32_t ticks = before - SYSTICK_VALUE;                                                             \
            print_step(ticks, used_below(top), outputs, NAME##_N_CONTROLS);                                            \
        }                                                                                                              \
    }

static __attribute__((noinline)) void replay(void) {
    EACH_CONTROLLER(REPLAY)
}

void reset(void) {
    COPROCESSOR_ACCESS |= 0xFu << 20; /* turns the floating-point unit on */
    SYSTICK_RELOAD = SYSTICK_MASK;
    SYSTICK_CONTROL = 5; /* counts the processor's clock, with no interrupt */
    replay();
    ask_host(HOST_EXIT, (void *)EXIT_DONE);
}

static void fault(void) {
    ask_host(HOST_EXIT, (void *)EXIT_FAULT);
}

static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} VECTORS __attribute__((used, section(".vectors"))) = {stack + STACK_WORDS, {reset, fault, fault}};
