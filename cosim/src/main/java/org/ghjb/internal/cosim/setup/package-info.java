/** Joins a problem file with the command line's changes, and supplies the units that a command steps. */
package org.ghjb.internal.cosim.setup;
