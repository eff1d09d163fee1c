/** An interior-point solver for semidefinite programs. */
package org.ghjb.internal.controller.sdp;
