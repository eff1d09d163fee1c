/** Opens, loads and steps FMUs, ours and other people's, as blocks. */
package org.ghjb.internal.cosim.fmi;
