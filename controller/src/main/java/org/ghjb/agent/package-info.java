/** The public API: the controller as an object inside a Java program. */
package org.ghjb.agent;
