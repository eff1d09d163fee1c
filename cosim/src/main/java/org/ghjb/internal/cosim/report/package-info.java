/** Makes the HTML reports of runs and campaigns. */
package org.ghjb.internal.cosim.report;
