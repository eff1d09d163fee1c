/** Synthesizes value functions, and keeps them in files and in a cache. */
package org.ghjb.internal.controller.value;
