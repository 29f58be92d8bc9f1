/** The few changes to the JDK's own classes, each made when it is first needed. */
@NullMarked
package io.optimist.stm.internal.agent.patch;

import org.jspecify.annotations.NullMarked;
