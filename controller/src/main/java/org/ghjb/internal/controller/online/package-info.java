/** The controller's step, from a measurement to an input. Its twin is the FMUs' C runtime. */
package org.ghjb.internal.controller.online;
