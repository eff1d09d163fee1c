/** Solves the small quadratic programs of the online step, with bounded work and no allocation. */
package org.ghjb.internal.controller.qp;
