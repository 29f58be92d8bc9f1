package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.runtime.attempt.Transaction;
import org.jspecify.annotations.Nullable;

/** What a site does in place of a call that leads on to a member chosen at run time. */
interface Indirection {
  /** Takes the site's arguments, the receiver first, in an array of its own. */
  @Nullable Object run(@Nullable Object[] arguments, Transaction transaction) throws Throwable;
}
