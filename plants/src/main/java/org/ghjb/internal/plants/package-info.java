/** The plant: its variables and equations, and their integration in time. */
package org.ghjb.internal.plants;
