/* FMI 3.0 wants every function in every FMU. These are of the types, capabilities and interfaces that
 * modelDescription.xml does not declare. */
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#endif

#define FMI3_UNSUPPORTED(name, count, ...)                                                                             \
    FMI3_FUNCTION(name)(__VA_ARGS__) {                                                                                 \
        return fmi_unsupported(c, __func__, count);                                                                    \
    }

#define FMI3_ABSENT_TYPE(name, type)                                                                                   \
    FMI3_UNSUPPORTED(fmi3Get##name, n, fmi3Instance c, const fmi3ValueReference references[], size_t n, type values[], \
                     size_t nValues)                                                                                   \
    FMI3_UNSUPPORTED(fmi3Set##name, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,                \
                     const type values[], size_t nValues)

FMI3_ABSENT_TYPE(Float32, float)
FMI3_ABSENT_TYPE(Int8, int8_t)
FMI3_ABSENT_TYPE(UInt8, uint8_t)
FMI3_ABSENT_TYPE(Int16, int16_t)
FMI3_ABSENT_TYPE(UInt16, uint16_t)
FMI3_ABSENT_TYPE(UInt32, uint32_t)
FMI3_ABSENT_TYPE(UInt64, uint64_t)
FMI3_ABSENT_TYPE(String, fmi3String)

FMI3_UNSUPPORTED(fmi3GetBinary, n, fmi3Instance c, const fmi3ValueReference references[], size_t n, size_t sizes[],
                 fmi3Binary values[], size_t nValues)
FMI3_UNSUPPORTED(fmi3SetBinary, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 const size_t sizes[], const fmi3Binary values[], size_t nValues)
FMI3_UNSUPPORTED(fmi3GetClock, n, fmi3Instance c, const fmi3ValueReference references[], size_t n, bool values[])
FMI3_UNSUPPORTED(fmi3SetClock, n, fmi3Instance c, const fmi3ValueReference references[], size_t n, const bool values[])
FMI3_UNSUPPORTED(fmi3GetIntervalDecimal, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 double intervals[], fmi3IntervalQualifier qualifiers[])
FMI3_UNSUPPORTED(fmi3GetIntervalFraction, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 uint64_t counters[], uint64_t resolutions[], fmi3IntervalQualifier qualifiers[])
FMI3_UNSUPPORTED(fmi3GetShiftDecimal, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 double shifts[])
FMI3_UNSUPPORTED(fmi3GetShiftFraction, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 uint64_t counters[], uint64_t resolutions[])
FMI3_UNSUPPORTED(fmi3SetIntervalDecimal, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 const double intervals[])
FMI3_UNSUPPORTED(fmi3SetIntervalFraction, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 const uint64_t counters[], const uint64_t resolutions[])
FMI3_UNSUPPORTED(fmi3SetShiftDecimal, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 const double shifts[])
FMI3_UNSUPPORTED(fmi3SetShiftFraction, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 const uint64_t counters[], const uint64_t resolutions[])
FMI3_UNSUPPORTED(fmi3GetNumberOfVariableDependencies, 1, fmi3Instance c, fmi3ValueReference reference, size_t *n)
FMI3_UNSUPPORTED(fmi3GetVariableDependencies, 1, fmi3Instance c, fmi3ValueReference dependent, size_t elements[],
                 fmi3ValueReference independents[], size_t independentElements[], fmi3DependencyKind kinds[], size_t n)
FMI3_UNSUPPORTED(fmi3GetDirectionalDerivative, n, fmi3Instance c, const fmi3ValueReference unknowns[], size_t n,
                 const fmi3ValueReference knowns[], size_t nKnowns, const double seed[], size_t nSeed,
                 double sensitivity[], size_t nSensitivity)
FMI3_UNSUPPORTED(fmi3GetAdjointDerivative, n, fmi3Instance c, const fmi3ValueReference unknowns[], size_t n,
                 const fmi3ValueReference knowns[], size_t nKnowns, const double seed[], size_t nSeed,
                 double sensitivity[], size_t nSensitivity)
FMI3_UNSUPPORTED(fmi3GetOutputDerivatives, n, fmi3Instance c, const fmi3ValueReference references[], size_t n,
                 const int32_t orders[], double values[], size_t nValues)
FMI3_UNSUPPORTED(fmi3EnterConfigurationMode, 1, fmi3Instance c)
FMI3_UNSUPPORTED(fmi3ExitConfigurationMode, 1, fmi3Instance c)
FMI3_UNSUPPORTED(fmi3EnterEventMode, 1, fmi3Instance c)
FMI3_UNSUPPORTED(fmi3EnterStepMode, 1, fmi3Instance c)
FMI3_UNSUPPORTED(fmi3EvaluateDiscreteStates, 1, fmi3Instance c)
FMI3_UNSUPPORTED(fmi3EnterContinuousTimeMode, 1, fmi3Instance c)
FMI3_UNSUPPORTED(fmi3UpdateDiscreteStates, 1, fmi3Instance c, bool *again, bool *terminate, bool *nominalsChanged,
                 bool *statesChanged, bool *hasNextEvent, double *nextEvent)
FMI3_UNSUPPORTED(fmi3CompletedIntegratorStep, 1, fmi3Instance c, bool noEarlierRollback, bool *event, bool *terminate)
FMI3_UNSUPPORTED(fmi3SetTime, 1, fmi3Instance c, double time)
FMI3_UNSUPPORTED(fmi3SetContinuousStates, 1, fmi3Instance c, const double states[], size_t n)
FMI3_UNSUPPORTED(fmi3GetContinuousStates, 1, fmi3Instance c, double values[], size_t n)
FMI3_UNSUPPORTED(fmi3GetContinuousStateDerivatives, 1, fmi3Instance c, double values[], size_t n)
FMI3_UNSUPPORTED(fmi3GetNominalsOfContinuousStates, 1, fmi3Instance c, double values[], size_t n)
FMI3_UNSUPPORTED(fmi3GetEventIndicators, 1, fmi3Instance c, double values[], size_t n)
FMI3_UNSUPPORTED(fmi3GetNumberOfContinuousStates, 1, fmi3Instance c, size_t *n)
FMI3_UNSUPPORTED(fmi3GetNumberOfEventIndicators, 1, fmi3Instance c, size_t *n)
FMI3_UNSUPPORTED(fmi3ActivateModelPartition, 1, fmi3Instance c, fmi3ValueReference clock, double time)

FMI3_Export fmi3Instance FMI3_NAME(fmi3InstantiateModelExchange)(
    fmi3String name, fmi3String token, fmi3String resources, bool visible, bool loggingOn,
    fmi3InstanceEnvironment environment, fmi3LogMessageCallback logger) {
    const FmiHost host = {(void (*)(void))logger, environment};
    return fmi_instantiate(&host, name, 0, token, loggingOn);
}

FMI3_Export fmi3Instance FMI3_NAME(fmi3InstantiateScheduledExecution)(
    fmi3String name, fmi3String token, fmi3String resources, bool visible, bool loggingOn,
    fmi3InstanceEnvironment environment, fmi3LogMessageCallback logger, fmi3ClockUpdateCallback update,
    fmi3LockPreemptionCallback lock, fmi3UnlockPreemptionCallback unlock) {
    const FmiHost host = {(void (*)(void))logger, environment};
    return fmi_instantiate(&host, name, 0, token, loggingOn);
}

#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif
