/** Solves for the operating point from what a problem states of it, as formulas that follow parameters and time. */
package org.ghjb.internal.controller.trim;
