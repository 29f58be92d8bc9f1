/** The build step that makes atomic methods throw when they run without the agent. */
@NullMarked
package io.optimist.stm.guard;

import org.jspecify.annotations.NullMarked;
