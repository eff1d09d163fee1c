/** Describes a problem, and finds what is allowed in it but probably not meant. */
package org.ghjb.internal.controller.check;
