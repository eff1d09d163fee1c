/** Dense linear algebra on all cores, for the large systems of value synthesis. */
package org.ghjb.internal.controller.dense;
