/** The contract of all that is stepped, be it a plant, a controller or an FMU: its ports and notices. */
package org.ghjb.internal.block;
