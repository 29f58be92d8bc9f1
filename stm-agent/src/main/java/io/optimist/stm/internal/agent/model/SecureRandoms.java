package io.optimist.stm.internal.agent.model;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.barrier.Elements;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;

/**
 * Drawing from a secure generator. If no seed determines its numbers, nobody can tell that an
 * attempt drew some and was undone.
 */
public final class SecureRandoms {
  private static final MethodHandle NEXT_BYTES =
      Originals.find(SecureRandom.class, "nextBytes", void.class, byte[].class);

  private SecureRandoms() {}

  @Hidden
  public static void nextBytes(
      SecureRandom random, byte @Nullable [] bytes, Transaction transaction) throws Throwable {
    if (bytes == null || !isUnpredictable(random)) {
      transaction.beforeEffect("java.security.SecureRandom#nextBytes");
      NEXT_BYTES.invokeExact(random, bytes);
      return;
    }
    byte[] drawn = new byte[bytes.length];
    random.nextBytes(drawn);
    Elements.born(drawn, drawn.length, transaction);
    Copies.arraycopy(drawn, 0, bytes, 0, drawn.length, transaction);
  }

  private static boolean isUnpredictable(SecureRandom random) {
    return random.getClass() == SecureRandom.class
        && ClassFiles.isPlatform(random.getProvider().getClass().getClassLoader())
        && (random.getAlgorithm().startsWith("NativePRNG") || random.getAlgorithm().equals("DRBG"));
  }
}
