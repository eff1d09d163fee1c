/* What the controller knows when it chooses an input. The twin of org.ghjb.internal.controller.online.Situation. */

typedef struct {
    double measured[N_STATES]; /* the model's state at the last measurement */
    double held[N_INPUTS];     /* the input that the plant has had since, and the last one that it was given */
    double state[N_STATES];    /* the state at the start of the hold */
    double nominal[N_INPUTS];  /* a filter's nominal input */
    double lead;               /* the time from the measurement to the hold */
    double slop;               /* the error that the prediction left, as fine_slop has it */
} Situation;
