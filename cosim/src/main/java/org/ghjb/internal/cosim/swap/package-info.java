/** Puts another plant in the place of the problem's own, matching variables and converting units. */
package org.ghjb.internal.cosim.swap;
