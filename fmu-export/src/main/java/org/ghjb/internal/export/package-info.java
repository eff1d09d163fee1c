/** Turns blueprints into FMUs: model descriptions, C sources, compilers and packaging. */
package org.ghjb.internal.export;
