/** The {@code ghjb} command: its options, what it prints, and its exit codes. */
package org.ghjb.cli;
