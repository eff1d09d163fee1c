/** Parses formulas into expressions, with errors that point at the place. */
package org.ghjb.internal.symbolic.parse;
