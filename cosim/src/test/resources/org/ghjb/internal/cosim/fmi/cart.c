/* A hovercraft as another tool might export it: other names and units, and ways to fail on request. */
#include <math.h>
#include <stddef.h>
#include <string.h>

enum { OK, WARNING, DISCARD, ERROR, FATAL };
enum { POSITION, SPEED, FORCE, MASS, FAIL_AT, N_REALS };
enum { GIVE_NAN = -1 };

typedef struct {
    void (*logger)(void *, const char *, int, const char *, const char *, ...);
    void *(*allocate)(size_t, size_t);
    void (*release)(void *);
} Callbacks;

typedef struct {
    Callbacks callbacks;
    double real[N_REALS];
    int failure;
    int stuck;
} Cart;

void *fmi2Instantiate(const char *name, int type, const char *guid, const char *resources, const Callbacks *callbacks) {
    (void)name, (void)type;
    if (strcmp(guid, "cart") != 0 || strncmp(resources, "file:///", 8) != 0) {
        callbacks->logger(NULL, "cart", ERROR, "error", "Wrong GUID %s.", guid);
        return NULL;
    }
    Cart *cart = callbacks->allocate(1, sizeof(Cart));
    cart->callbacks = *callbacks;
    cart->real[MASS] = MASS_IN_GRAMS;
    cart->real[FAIL_AT] = 1e9;
    return cart;
}

void fmi2FreeInstance(Cart *cart) { cart->callbacks.release(cart); }

int fmi2SetupExperiment(Cart *cart) { return cart ? OK : ERROR; }

int fmi2EnterInitializationMode(Cart *cart) { return cart ? OK : ERROR; }

int fmi2ExitInitializationMode(Cart *cart) { return cart->real[MASS] > 0 ? OK : ERROR; }

int fmi2Terminate(Cart *cart) { return cart ? OK : ERROR; }

int fmi2GetReal(Cart *cart, const unsigned *references, size_t count, double *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = cart->real[references[i]];
    }
    return OK;
}

int fmi2GetInteger(void) { return ERROR; }

int fmi2GetBoolean(void) { return ERROR; }

int fmi2SetReal(Cart *cart, const unsigned *references, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        cart->real[references[i]] = values[i];
    }
    return OK;
}

int fmi2SetInteger(Cart *cart, const unsigned *references, size_t count, const int *values) {
    cart->failure = values[0];
    return count == 1 && references[0] == 0 ? OK : ERROR;
}

int fmi2SetBoolean(Cart *cart, const unsigned *references, size_t count, const int *values) {
    cart->stuck = values[0];
    return count == 1 && references[0] == 0 ? OK : ERROR;
}

int fmi2DoStep(Cart *cart, double time, double step) {
    double *real = cart->real;
    double acceleration = cart->stuck ? 0 : real[FORCE] * 1e6 / real[MASS];
    real[POSITION] += 100 * (real[SPEED] / 3.6 + acceleration * step / 2) * step;
    real[SPEED] += 3.6 * acceleration * step;
    if (time < real[FAIL_AT]) {
        return OK;
    }
    if (cart->failure == GIVE_NAN) {
        real[SPEED] = NAN;
        return OK;
    }
    cart->callbacks.logger(NULL, "cart", cart->failure, "error", "Wheel ##1 %s, 100%% sure.", "came off");
    return cart->failure;
}
