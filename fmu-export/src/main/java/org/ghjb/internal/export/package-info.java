/** Turns blueprints into FMUs or plain C: model descriptions, C sources, compilers and packaging. */
package org.ghjb.internal.export;
