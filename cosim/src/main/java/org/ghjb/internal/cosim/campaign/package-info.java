/** Runs many cases of one problem, listed or drawn, on several threads, and sums them up. */
package org.ghjb.internal.cosim.campaign;
