/** Virtual cores: their time, their caches and their locks. */
@NullMarked
package io.optimist.stm.internal.lab.simulate.machine;

import org.jspecify.annotations.NullMarked;
