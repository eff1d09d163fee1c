/** The look-ahead's planner: it optimizes the inputs over a horizon. Whether one of them is applied is decided online. */
package org.ghjb.internal.controller.plan;
