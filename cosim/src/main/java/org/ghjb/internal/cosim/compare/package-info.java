/** Runs the controller and the baselines on one problem, and compares their costs and margins. */
package org.ghjb.internal.cosim.compare;
