/** Turns expressions into straight-line programs, to interpret, to compile in the JVM or to print as C. */
package org.ghjb.internal.symbolic.code;
