/** Tables, JSON, progress lines and SVG charts, for every command. */
@NullMarked
package io.optimist.stm.internal.lab.output;

import org.jspecify.annotations.NullMarked;
