/** What the controller is compared with: the open-loop optimum, MPC, LQR and the CLF controllers. */
package org.ghjb.internal.baselines;
