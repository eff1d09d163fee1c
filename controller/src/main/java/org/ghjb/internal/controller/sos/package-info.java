/** Poses sum-of-squares conditions on polynomials as semidefinite programs. */
package org.ghjb.internal.controller.sos;
