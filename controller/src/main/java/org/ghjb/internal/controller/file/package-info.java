/** Reads and validates problem files. */
package org.ghjb.internal.controller.file;
