/** A problem that is known to be sound, as data: cost, constraints, operating point and settings. */
package org.ghjb.internal.controller.problem;
