/** Writes results as CSV and JSON, into a folder that is never left half-written. */
package org.ghjb.internal.cosim.output;
