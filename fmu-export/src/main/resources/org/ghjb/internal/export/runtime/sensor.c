/* When a reading is due. The twin of org.ghjb.internal.plants.Sensor. */

/* A number that changes at the first sample at or after each multiple of the period. The plant and the controller both
 * go by it, so that a reading is used once, and at the time that it was taken. */
static inline double sensor_turn(double elapsed, double hold, double period) {
    return floor((floor(elapsed / hold + SENSOR_SLACK) + SENSOR_SLACK) * hold / period);
}
