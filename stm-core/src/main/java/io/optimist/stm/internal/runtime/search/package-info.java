/**
 * Where a search is relaxed. A loop along a sorted list logs less than it reads, and each commit to
 * a searched link makes up for that.
 */
@NullMarked
package io.optimist.stm.internal.runtime.search;

import org.jspecify.annotations.NullMarked;
