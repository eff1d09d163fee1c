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
FMI_COLD static uint64_t fmi_checksum(const fmi2Byte bytes[]) {
    uint64_t hash = UINT64_C(14695981039346656037);
    for (size_t i = 0; i < sizeof(FmiSnapshot); i++) {
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(1099511628211);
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

FMI_COLD FMI2_FUNCTION(fmi2GetFMUstate)(fmi2Component c, fmi2FMUstate *snapshot) {
    FmiInstance *self = c;
    FmiSnapshot *copy;
    if (!fmi_allows(self, "fmi2GetFMUstate", FMI_ANY_MODE, snapshot != NULL)
        || (*snapshot != NULL && !fmi_owns(self, "fmi2GetFMUstate", *snapshot))) {
        return fmi2Error;
    }
    copy = *snapshot != NULL ? *snapshot : calloc(1, sizeof *copy);
    if (copy == NULL) {
        return fmi_fail(self, "fmi2GetFMUstate", "out of memory");
    }
    memcpy(copy->guid, FMI_GUID, sizeof FMI_GUID);
    memcpy(&copy->state, &self->state, sizeof copy->state);
    *snapshot = copy;
    return fmi2OK;
}

FMI_COLD FMI2_FUNCTION(fmi2SetFMUstate)(fmi2Component c, fmi2FMUstate snapshot) {
    FmiInstance *self = c;
    if (!fmi_allows(self, "fmi2SetFMUstate", FMI_ANY_MODE, snapshot != NULL)
        || !fmi_owns(self, "fmi2SetFMUstate", snapshot)) {
        return fmi2Error;
    }
    memcpy(&self->state, &((FmiSnapshot *)snapshot)->state, sizeof self->state);
    fmi_log(self, LOG_EVENTS, "fmi2SetFMUstate", "back at t = %g", self->state.time);
    return fmi2OK;
}

FMI_COLD FMI2_FUNCTION(fmi2FreeFMUstate)(fmi2Component c, fmi2FMUstate *snapshot) {
    if (!fmi_allows(c, "fmi2FreeFMUstate", FMI_ANY_MODE, 1)) {
        return fmi2Error;
    }
    if (snapshot != NULL && *snapshot != NULL) {
        if (!fmi_owns(c, "fmi2FreeFMUstate", *snapshot)) {
            return fmi2Error;
        }
        free(*snapshot);
        *snapshot = NULL;
    }
    return fmi2OK;
}

FMI_COLD FMI2_FUNCTION(fmi2SerializedFMUstateSize)(fmi2Component c, fmi2FMUstate snapshot, size_t *size) {
    if (!fmi_allows(c, "fmi2SerializedFMUstateSize", FMI_ANY_MODE, snapshot && size)) {
        return fmi2Error;
    }
    *size = FMI_SERIALIZED_SIZE;
    return fmi2OK;
}

FMI_COLD static fmi2Status fmi_refuse_size(FmiInstance *self, const char *call, size_t size) {
    return fmi_fail(self, call, "got %.0f bytes, but a state has %.0f", (double)size, (double)FMI_SERIALIZED_SIZE);
}

FMI_COLD FMI2_FUNCTION(fmi2SerializeFMUstate)(fmi2Component c, fmi2FMUstate snapshot, fmi2Byte bytes[], size_t size) {
    uint64_t checksum;
    if (!fmi_allows(c, "fmi2SerializeFMUstate", FMI_ANY_MODE, snapshot && bytes)
        || !fmi_owns(c, "fmi2SerializeFMUstate", snapshot)) {
        return fmi2Error;
    }
    if (size < FMI_SERIALIZED_SIZE) {
        return fmi_refuse_size(c, "fmi2SerializeFMUstate", size);
    }
    memcpy(bytes, snapshot, sizeof(FmiSnapshot));
    checksum = fmi_checksum(bytes);
    memcpy(bytes + sizeof(FmiSnapshot), &checksum, sizeof checksum);
    return fmi2OK;
}

FMI_COLD FMI2_FUNCTION(fmi2DeSerializeFMUstate)(fmi2Component c, const fmi2Byte bytes[], size_t size,
                                                fmi2FMUstate *snapshot) {
    uint64_t checksum;
    FmiSnapshot *copy;
    if (!fmi_allows(c, "fmi2DeSerializeFMUstate", FMI_ANY_MODE, bytes && snapshot)
        || (size >= sizeof FMI_GUID && !fmi_owns(c, "fmi2DeSerializeFMUstate", bytes))) {
        return fmi2Error;
    }
    if (size < FMI_SERIALIZED_SIZE) {
        return fmi_refuse_size(c, "fmi2DeSerializeFMUstate", size);
    }
    checksum = fmi_checksum(bytes);
    if (memcmp(bytes + sizeof(FmiSnapshot), &checksum, sizeof checksum) != 0) {
        return fmi_fail(c, "fmi2DeSerializeFMUstate", "the state is damaged: its checksum does not match");
    }
    copy = malloc(sizeof *copy);
    if (copy == NULL) {
        return fmi_fail(c, "fmi2DeSerializeFMUstate", "out of memory");
    }
    memcpy(copy, bytes, sizeof *copy);
    *snapshot = copy;
    return fmi2OK;
}
