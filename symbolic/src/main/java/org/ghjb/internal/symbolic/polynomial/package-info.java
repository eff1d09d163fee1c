/** Polynomials in several variables, and the expansion of expressions into them. */
package org.ghjb.internal.symbolic.polynomial;
