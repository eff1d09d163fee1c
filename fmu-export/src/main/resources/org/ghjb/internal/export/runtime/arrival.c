/* Tells when the value on a sensor's input is a reading that has not been used. The input may hold its last reading, be
 * NaN between readings, or change all the time, and the sensor's clock may have any phase.
 * The twin of org.ghjb.internal.controller.online.Arrival. */

typedef struct {
    double last, taken_at;
    int absent, held; /* whether the input had no value at the last call, and whether it had the same as before */
} Arrival;

static void arrival_clear(Arrival *self) {
    self->last = NAN;
    self->taken_at = -INFINITY;
    self->absent = 1;
}

/* A value that changes is new if the input was held or absent, or once in a period. One that stays is new
 * after a whole period of absence, or when its change is a sample overdue, as happens to a coarse sensor at rest. */
static int arrival_is_new(Arrival *self, double value, double time, double period, double sample_period) {
    const double age = fabs(time - self->taken_at), slack = ARRIVAL_SLACK * sample_period;
    const int changed = value != self->last;
    const double wait = period + (changed ? slack - sample_period : self->absent ? -slack : sample_period - slack);
    int due = period < sample_period + slack ? age > sample_period - slack
                                             : age > wait || (changed && (self->held || self->absent));
    self->absent = isnan(value) != 0;
    self->held = !changed;
    due &= !self->absent;
    self->last = self->absent ? self->last : value;
    self->taken_at = due ? time : self->taken_at;
    return due;
}
