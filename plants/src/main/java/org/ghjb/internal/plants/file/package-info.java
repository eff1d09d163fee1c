/** Reads and validates plant files, and the built-in plants. */
package org.ghjb.internal.plants.file;
