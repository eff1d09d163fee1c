/* Rollback. A snapshot is a copy of the state's bytes under the FMU's GUID. Serialized, it is followed by a checksum,
 * so that one that is cut short, damaged or another FMU's is refused. */
#include <stdint.h>
#include <stdlib.h>

#include "fmi_instance.h"

typedef struct {
    char guid[sizeof FMI_GUID];
    FmiState state;
} FmiSnapshot;

#define FMI_SERIALIZED_SIZE (sizeof(FmiSnapshot) + sizeof(uint64_t))

/* FNV-1a, over a serialized snapshot. */
FMI_COLD static uint64_t fmi_checksum(const unsigned char bytes[]) {
    uint64_t hash = UINT64_C(14695981039346656037);
    for (size_t i = 0; i < sizeof(FmiSnapshot); i++) {
        hash = (hash ^ bytes[i]) * UINT64_C(1099511628211);
    }
    return hash;
}

/* Whether a snapshot, serialized or not, was made by this FMU. */
FMI_COLD static int fmi_owns(FmiInstance *self, const char *call, const void *snapshot) {
    if (memcmp(snapshot, FMI_GUID, sizeof FMI_GUID) != 0) {
        fmi_fail(self, call, "the state was not made by this FMU");
        return 0;
    }
    return 1;
}

FMI_COLD static int fmi_get_state(FmiInstance *self, const char *call, void **snapshot) {
    FmiSnapshot *copy;
    if (!fmi_allows(self, call, FMI_ANY_MODE, snapshot != NULL)
        || (*snapshot != NULL && !fmi_owns(self, call, *snapshot))) {
        return FMI_ERROR;
    }
    copy = *snapshot != NULL ? *snapshot : calloc(1, sizeof *copy);
    if (copy == NULL) {
        return fmi_fail(self, call, "out of memory");
    }
    memcpy(copy->guid, FMI_GUID, sizeof FMI_GUID);
    memcpy(&copy->state, &self->state, sizeof copy->state);
    *snapshot = copy;
    return FMI_OK;
}

FMI_COLD static int fmi_set_state(FmiInstance *self, const char *call, void *snapshot) {
    if (!fmi_allows(self, call, FMI_ANY_MODE, snapshot != NULL) || !fmi_owns(self, call, snapshot)) {
        return FMI_ERROR;
    }
    memcpy(&self->state, &((FmiSnapshot *)snapshot)->state, sizeof self->state);
    fmi_log(self, LOG_EVENTS, call, "back at t = %g", self->state.time);
    return FMI_OK;
}

FMI_COLD static int fmi_free_state(FmiInstance *self, const char *call, void **snapshot) {
    if (!fmi_allows(self, call, FMI_ANY_MODE, 1)) {
        return FMI_ERROR;
    }
    if (snapshot != NULL && *snapshot != NULL) {
        if (!fmi_owns(self, call, *snapshot)) {
            return FMI_ERROR;
        }
        free(*snapshot);
        *snapshot = NULL;
    }
    return FMI_OK;
}

FMI_COLD static int fmi_serialized_size(FmiInstance *self, const char *call, void *snapshot, size_t *size) {
    if (!fmi_allows(self, call, FMI_ANY_MODE, snapshot && size)) {
        return FMI_ERROR;
    }
    *size = FMI_SERIALIZED_SIZE;
    return FMI_OK;
}

FMI_COLD static int fmi_refuse_size(FmiInstance *self, const char *call, size_t size) {
    return fmi_fail(self, call, "got %.0f bytes, but a state has %.0f", (double)size, (double)FMI_SERIALIZED_SIZE);
}

FMI_COLD static int fmi_serialize(FmiInstance *self, const char *call, void *snapshot, unsigned char bytes[],
                                  size_t size) {
    uint64_t checksum;
    if (!fmi_allows(self, call, FMI_ANY_MODE, snapshot && bytes) || !fmi_owns(self, call, snapshot)) {
        return FMI_ERROR;
    }
    if (size < FMI_SERIALIZED_SIZE) {
        return fmi_refuse_size(self, call, size);
    }
    memcpy(bytes, snapshot, sizeof(FmiSnapshot));
    checksum = fmi_checksum(bytes);
    memcpy(bytes + sizeof(FmiSnapshot), &checksum, sizeof checksum);
    return FMI_OK;
}

FMI_COLD static int fmi_deserialize(FmiInstance *self, const char *call, const unsigned char bytes[], size_t size,
                                    void **snapshot) {
    uint64_t checksum;
    FmiSnapshot *copy;
    if (!fmi_allows(self, call, FMI_ANY_MODE, bytes && snapshot)
        || (size >= sizeof FMI_GUID && !fmi_owns(self, call, bytes))) {
        return FMI_ERROR;
    }
    if (size < FMI_SERIALIZED_SIZE) {
        return fmi_refuse_size(self, call, size);
    }
    checksum = fmi_checksum(bytes);
    if (memcmp(bytes + sizeof(FmiSnapshot), &checksum, sizeof checksum) != 0) {
        return fmi_fail(self, call, "the state is damaged: its checksum does not match");
    }
    copy = malloc(sizeof *copy);
    if (copy == NULL) {
        return fmi_fail(self, call, "out of memory");
    }
    memcpy(copy, bytes, sizeof *copy);
    *snapshot = copy;
    return FMI_OK;
}
