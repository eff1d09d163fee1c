/** The expression graph, with its operators, derivatives and matrices. */
package org.ghjb.internal.symbolic;
