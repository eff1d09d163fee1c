/* What random_calls.c does in FMI 2.0's own way. */
#define CALL(name) fmi2##name
#define STATE_CALL(verb) fmi2##verb##FMUstate
#define SERIALIZED_SIZE fmi2SerializedFMUstateSize
#define DESERIALIZE fmi2DeSerializeFMUstate
typedef fmi2Byte Byte;

static void logger(fmi2ComponentEnvironment environment, fmi2String name, fmi2Status status, fmi2String category,
                   fmi2String format, ...) {
    char line[2000];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    assert(environment == &seed && strlen(name) + strlen(category) > 0 && line[0] != '\0');
    errors_logged += status == fmi2Error;
}

static const fmi2CallbackFunctions CALLBACKS = {logger, calloc, free, NULL, &seed};

static fmi2Component instantiate(void) {
    return fmi2Instantiate("%s#unit", fmi2CoSimulation, FMI_GUID, NULL, &CALLBACKS, 0, 0);
}

static fmi2Component instantiate_badly(void) {
    return fmi2Instantiate(or_null("name"), (fmi2Type)below(2), below(2) ? "" : or_null(FMI_GUID), NULL,
                           rarely() ? NULL : &CALLBACKS, below(2), below(2));
}

static int set_up(fmi2Component c, double start, int has_stop, double stop) {
    return fmi2SetupExperiment(c, below(2), near_or_wild(0), start, has_stop, stop);
}

static int enter(fmi2Component c) {
    return fmi2EnterInitializationMode(c);
}

static int step(fmi2Component c, double time, double size) {
    return fmi2DoStep(c, time, size, below(2));
}

static int set_port(fmi2Component c, unsigned port, double value) {
    return fmi2SetReal(c, &port, 1, &value);
}

static fmi2Status call_on_variables(fmi2Component c) {
    const int type = below(4) ? FMI_REAL : below(2) ? FMI_INTEGER : FMI_BOOLEAN, writing = below(2);
    const size_t n = below(MOST_VALUES + 1);
    fmi2ValueReference references[MOST_VALUES], *ports = or_null(references);
    double reals[MOST_VALUES];
    int ints[MOST_VALUES];
    fmi2String strings[MOST_VALUES] = {"", NULL};
    for (size_t i = 0; i < MOST_VALUES; i++) {
        references[i] = some_port(type, writing);
        reals[i] = near_or_wild(PORT_START[references[i] % N_PORTS]);
        ints[i] = rarely() ? (int)below(2000000000) - 1000000000 : (int)below(2);
    }
    switch (rarely() ? 6 + below(5) : (unsigned)(2 * type + writing)) {
    case 0: return fmi2GetReal(c, ports, n, or_null(reals));
    case 1: return fmi2SetReal(c, ports, n, or_null(reals));
    case 2: return fmi2GetInteger(c, ports, n, or_null(ints));
    case 3: return fmi2SetInteger(c, ports, n, or_null(ints));
    case 4: return fmi2GetBoolean(c, ports, n, or_null(ints));
    case 5: return fmi2SetBoolean(c, ports, n, or_null(ints));
    case 6: return fmi2GetString(c, ports, n, or_null(strings));
    case 7: return fmi2SetString(c, ports, n, or_null(strings));
    case 8: return fmi2SetRealInputDerivatives(c, ports, n, or_null(ints), or_null(reals));
    case 9: return fmi2GetRealOutputDerivatives(c, ports, n, or_null(ints), or_null(reals));
    default: return fmi2GetDirectionalDerivative(c, ports, n, ports, n, or_null(reals), or_null(reals));
    }
}

static fmi2Status call_query(fmi2Component c) {
    const fmi2StatusKind kind = (fmi2StatusKind)below(5);
    fmi2Status status;
    double real;
    int number;
    fmi2String text, categories[] = {rarely() ? "%n%s" : or_null("logCalls")};
    switch (below(7)) {
    case 0: return fmi2GetStatus(c, kind, or_null(&status));
    case 1: return fmi2GetRealStatus(c, kind, or_null(&real));
    case 2: return fmi2GetIntegerStatus(c, kind, or_null(&number));
    case 3: return fmi2GetBooleanStatus(c, kind, or_null(&number));
    case 4: return fmi2GetStringStatus(c, kind, or_null(&text));
    case 5: return fmi2SetDebugLogging(c, !below(4), below(2), or_null(categories));
    default: return fmi2CancelStep(c);
    }
}
