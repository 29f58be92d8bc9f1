package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.config.Settings;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** What {@code Lookup} calls, once patched, around the definition of a hidden class. */
public final class HiddenClasses {
  private static final Weaver WEAVER = new Weaver(Settings.current().markers());

  /** By the very array that is being defined. */
  private static final Map<byte[], Pending> PENDING =
      Collections.synchronizedMap(new WeakHashMap<>());

  private HiddenClasses() {}

  /** Returns the bytes to define. */
  public static byte @Nullable [] weave(
      Lookup lookup, byte @Nullable [] bytes, boolean initialize) {
    if (bytes == null || ClassFiles.isPlatform(lookup.lookupClass().getClassLoader())) {
      return bytes;
    }
    byte[] original = bytes.clone();
    byte[] woven = WEAVER.weaveHidden(original);
    if (woven == null) {
      return bytes;
    }
    PENDING.put(woven, new Pending(original, initialize));
    return woven;
  }

  /** An initialiser may call an atomic method, so it has to wait until the bytes are on record. */
  public static boolean initializesAtOnce(byte @Nullable [] woven, boolean initialize) {
    return initialize && !PENDING.containsKey(woven);
  }

  @Hidden
  public static Lookup defined(Lookup result, byte[] woven) {
    Pending pending = PENDING.remove(woven);
    if (pending != null) {
      ClassFiles.keepHidden(result.lookupClass(), pending.original);
      if (pending.initialize) {
        Classes.initialize(result.lookupClass());
      }
    }
    return result;
  }

  private static final class Pending {
    final byte[] original;
    final boolean initialize;

    Pending(byte[] original, boolean initialize) {
      this.original = original;
      this.initialize = initialize;
    }
  }
}
