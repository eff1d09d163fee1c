/* What random_calls.c does in FMI 3.0's own way. */
#define CALL(name) fmi3##name
#define STATE_CALL(verb) fmi3##verb##FMUState
#define SERIALIZED_SIZE fmi3SerializedFMUStateSize
#define DESERIALIZE fmi3DeserializeFMUState
typedef uint8_t Byte;

static void logger(fmi3InstanceEnvironment environment, fmi3Status status, fmi3String category, fmi3String line) {
    assert(environment == &seed && category[0] != '\0' && line[0] != '\0');
    errors_logged += status == fmi3Error;
}

static fmi3Instance instantiate(void) {
    return fmi3InstantiateCoSimulation("%s#unit", FMI_GUID, NULL, 0, 0, 0, 0, NULL, 0, &seed, logger, NULL);
}

static fmi3Instance instantiate_badly(void) {
    assert(!fmi3InstantiateModelExchange("name", FMI_GUID, NULL, 0, 0, &seed, logger));
    assert(!fmi3InstantiateScheduledExecution("name", FMI_GUID, NULL, 0, 0, &seed, logger, NULL, NULL, NULL));
    return fmi3InstantiateCoSimulation(or_null("name"), below(2) ? "" : or_null(FMI_GUID), NULL, below(2), below(2),
                                       below(2), below(2), NULL, 0, &seed, rarely() ? NULL : logger, NULL);
}

static int set_up(fmi3Instance c, double start, int has_stop, double stop) {
    return fmi3EnterInitializationMode(c, below(2), near_or_wild(0), start, has_stop, stop);
}

static int enter(fmi3Instance c) {
    return set_up(c, 0, 0, 0);
}

static int step(fmi3Instance c, double time, double size) {
    bool event = false, end = false, early = false;
    double reached = time + size;
    const int status = fmi3DoStep(c, time, size, below(2), or_null(&event), or_null(&end), or_null(&early), &reached);
    assert(status != FMI_OK || (!event && !end && !early && reached == time + size));
    return status;
}

/* The variable that holds a port, or for a number that is no port, the time or a reference of nothing. */
static unsigned reference_of(unsigned port) {
    for (unsigned reference = 0; reference < N_FMI3_ARRAYS; reference++) {
        for (unsigned k = 0; k < FMI3_ARRAYS[reference].count; k++) {
            if (FMI3_ELEMENTS[FMI3_ARRAYS[reference].first + k] == port) {
                return reference;
            }
        }
    }
    return port - N_PORTS + N_FMI3_ARRAYS;
}

static int set_port(fmi3Instance c, unsigned port, double value) {
    const unsigned reference = reference_of(port), count = FMI3_ARRAYS[reference].count;
    double values[N_PORTS];
    assert(fmi3GetFloat64(c, &reference, 1, values, count) == fmi3OK);
    for (unsigned k = 0; k < count; k++) {
        values[k] = FMI3_ELEMENTS[FMI3_ARRAYS[reference].first + k] == port ? value : values[k];
    }
    return fmi3SetFloat64(c, &reference, 1, values, count);
}

/* The values are on the heap, at exactly the length that the call is told, which is now and then wrong. */
static int call_on_variables(fmi3Instance c) {
    const int type = below(4) ? FMI_REAL : below(2) ? FMI_INTEGER : below(4) ? FMI_BOOLEAN : FMI_STATUS;
    const int writing = below(2);
    const size_t n = below(MOST_VALUES + 1), sizes[] = {sizeof(double), sizeof(int32_t), sizeof(bool), sizeof(int64_t)};
    fmi3ValueReference references[MOST_VALUES], *chosen = or_null(references);
    double wanted[MOST_VALUES * N_PORTS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        const unsigned at = references[i] = reference_of(some_port(type == FMI_STATUS ? FMI_INTEGER : type, writing));
        count += at >= N_FMI3_ARRAYS;
        for (unsigned k = 0; at < N_FMI3_ARRAYS && k < FMI3_ARRAYS[at].count; k++) {
            const double start = PORT_START[FMI3_ELEMENTS[FMI3_ARRAYS[at].first + k]];
            wanted[count++] = type == FMI_REAL ? near_or_wild(start) : rarely() ? below(2000000000) - 1e9 : below(2);
        }
    }
    count = rarely() ? below(N_PORTS) : count;
    void *memory = malloc(count * sizes[type]), *values = or_null(memory);
    for (size_t i = 0; i < count; i++) {
        fmi3_store(type, memory, i, wanted[i]);
    }
    int status;
    switch (2 * type + writing) {
    case 0: status = fmi3GetFloat64(c, chosen, n, values, count); break;
    case 1: status = fmi3SetFloat64(c, chosen, n, values, count); break;
    case 2: status = fmi3GetInt32(c, chosen, n, values, count); break;
    case 3: status = fmi3SetInt32(c, chosen, n, values, count); break;
    case 4: status = fmi3GetBoolean(c, chosen, n, values, count); break;
    case 5: status = fmi3SetBoolean(c, chosen, n, values, count); break;
    case 6: status = fmi3GetInt64(c, chosen, n, values, count); break;
    default: status = fmi3SetInt64(c, chosen, n, values, count);
    }
    free(memory);
    return status;
}

/* The unsupported functions are all one macro, so a few stand for them. */
static int call_query(fmi3Instance c) {
    fmi3String categories[] = {rarely() ? "%n%s" : or_null("logCalls")};
    switch (below(6)) {
    case 0: return fmi3GetFloat32(c, NULL, below(2), NULL, below(2));
    case 1: return fmi3SetString(c, NULL, below(2), NULL, below(2));
    case 2: return fmi3GetOutputDerivatives(c, NULL, below(2), NULL, NULL, 0);
    case 3: return fmi3EnterEventMode(c);
    default: return fmi3SetDebugLogging(c, !below(4), below(2), or_null(categories));
    }
}
