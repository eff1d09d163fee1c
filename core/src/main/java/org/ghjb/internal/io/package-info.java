/** Reads text and JSON with errors that name the place, and writes files whole or not at all. */
package org.ghjb.internal.io;
