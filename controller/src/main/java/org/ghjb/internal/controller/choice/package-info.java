/** Chooses what {@code "lookahead": true} leaves open, by simulating the controller, and keeps that in the cache. */
package org.ghjb.internal.controller.choice;
