/** The paper's throughput experiment, on virtual cores and on real ones. */
@NullMarked
package io.optimist.stm.internal.lab.simulate.experiment;

import org.jspecify.annotations.NullMarked;
