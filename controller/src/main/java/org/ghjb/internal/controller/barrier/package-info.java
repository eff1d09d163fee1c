/** Turns constraints into barrier functions of the right relative degree. */
package org.ghjb.internal.controller.barrier;
