/** The public exceptions: a job that could not be done, and a fault in what the user gave. */
package org.ghjb;
