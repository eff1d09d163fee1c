/* The variables of FMI 3.0. A value reference is an index into FMI3_ARRAYS, whose entry names a run of ports in
 * FMI3_ELEMENTS: one for a scalar, and an array's row by row. The reference after the last is the time. */
#include "fmi_variables.c"

#define FMI3_TIME N_FMI3_ARRAYS

/* Whether the variables are all of this type and have `n_values` elements together. Nothing is copied before that is
 * known. */
static int fmi3_fits(FmiInstance *self, const char *call, int type, const fmi3ValueReference references[], size_t n,
                     size_t n_values) {
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        const unsigned reference = references[i];
        if (reference > FMI3_TIME) {
            fmi_fail(self, call, "no variable has the value reference %u", reference);
            return 0;
        }
        if (type != (reference == FMI3_TIME ? FMI_REAL : FMI3_ARRAYS[reference].type)) {
            fmi_fail(self, call, "the variable with the value reference %u is of another type", reference);
            return 0;
        }
        count += reference == FMI3_TIME ? 1 : FMI3_ARRAYS[reference].count;
    }
    if (count != n_values) {
        fmi_fail(self, call, "got room for %.0f values, but the variables have %.0f", (double)n_values, (double)count);
    }
    return count == n_values;
}

static inline double fmi3_load(int type, const void *values, size_t i) {
    switch (type) {
    case FMI_REAL:
        return ((const double *)values)[i];
    case FMI_INTEGER:
        return ((const int32_t *)values)[i];
    case FMI_STATUS:
        return (double)((const int64_t *)values)[i];
    default:
        /* As a byte, since importers in other languages pass any but 0 for true. */
        return ((const unsigned char *)values)[i * sizeof(bool)] != 0;
    }
}

static inline void fmi3_store(int type, void *values, size_t i, double value) {
    switch (type) {
    case FMI_REAL:
        ((double *)values)[i] = value;
        break;
    case FMI_INTEGER:
        ((int32_t *)values)[i] = (int32_t)value;
        break;
    case FMI_STATUS:
        ((int64_t *)values)[i] = (int64_t)value;
        break;
    default:
        ((bool *)values)[i] = value != 0;
    }
}

static int fmi3_get(FmiInstance *self, const char *call, int type, const fmi3ValueReference references[], size_t n,
                    void *values, size_t n_values) {
    if (!fmi_allows(self, call, FMI_ANY_MODE, n == 0 || (references && values))
        || !fmi3_fits(self, call, type, references, n, n_values)) {
        return FMI_ERROR;
    }
    for (size_t i = 0, next = 0; i < n; i++) {
        if (references[i] == FMI3_TIME) {
            fmi3_store(type, values, next++, self->state.time);
            continue;
        }
        for (unsigned k = 0; k < FMI3_ARRAYS[references[i]].count; k++) {
            const unsigned port = FMI3_ELEMENTS[FMI3_ARRAYS[references[i]].first + k];
            if (!fmi_readable(self, call, port, FMI_VARIABLES[port].type)) {
                return FMI_ERROR;
            }
            fmi3_store(type, values, next++, self->state.block.values[port]);
        }
    }
    return FMI_OK;
}

static int fmi3_set(FmiInstance *self, const char *call, int type, const fmi3ValueReference references[], size_t n,
                    const void *values, size_t n_values) {
    if (!fmi_allows(self, call, FMI_RUNNING, n == 0 || (references && values))
        || !fmi3_fits(self, call, type, references, n, n_values)) {
        return FMI_ERROR;
    }
    for (size_t i = 0, next = 0; i < n; i++) {
        if (references[i] == FMI3_TIME) {
            return fmi_fail(self, call, "the time cannot be set");
        }
        for (unsigned k = 0; k < FMI3_ARRAYS[references[i]].count; k++) {
            const unsigned port = FMI3_ELEMENTS[FMI3_ARRAYS[references[i]].first + k];
            if (!fmi_write(self, call, port, FMI_VARIABLES[port].type, fmi3_load(type, values, next++))) {
                return FMI_ERROR;
            }
        }
    }
    return FMI_OK;
}

FMI3_FUNCTION(fmi3GetFloat64)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                              double values[], size_t nValues) {
    return fmi3_get(c, __func__, FMI_REAL, references, n, values, nValues);
}

FMI3_FUNCTION(fmi3SetFloat64)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                              const double values[], size_t nValues) {
    return fmi3_set(c, __func__, FMI_REAL, references, n, values, nValues);
}

FMI3_FUNCTION(fmi3GetInt32)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                            int32_t values[], size_t nValues) {
    return fmi3_get(c, __func__, FMI_INTEGER, references, n, values, nValues);
}

FMI3_FUNCTION(fmi3SetInt32)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                            const int32_t values[], size_t nValues) {
    return fmi3_set(c, __func__, FMI_INTEGER, references, n, values, nValues);
}

FMI3_FUNCTION(fmi3GetInt64)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                            int64_t values[], size_t nValues) {
    return fmi3_get(c, __func__, FMI_STATUS, references, n, values, nValues);
}

FMI3_FUNCTION(fmi3SetInt64)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                            const int64_t values[], size_t nValues) {
    return fmi3_set(c, __func__, FMI_STATUS, references, n, values, nValues);
}

FMI3_FUNCTION(fmi3GetBoolean)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                              bool values[], size_t nValues) {
    return fmi3_get(c, __func__, FMI_BOOLEAN, references, n, values, nValues);
}

FMI3_FUNCTION(fmi3SetBoolean)(fmi3Instance c, const fmi3ValueReference references[], size_t n,
                              const bool values[], size_t nValues) {
    return fmi3_set(c, __func__, FMI_BOOLEAN, references, n, values, nValues);
}
