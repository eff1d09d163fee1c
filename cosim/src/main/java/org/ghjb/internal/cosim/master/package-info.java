/** Steps a plant and a controller in closed loop, and judges the run. */
package org.ghjb.internal.cosim.master;
