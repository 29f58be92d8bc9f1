package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.config.Markers;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives entry points to classes that were loaded before the agent. They cannot gain a field, so
 * their version words are in the table.
 *
 * <p>The JVM starts each retransformation, whoever asks for it, from the unwoven class. So this
 * transformer stays registered.
 */
public final class EarlyClasses implements ClassFileTransformer {
  private static final byte[] WOVEN = Signatures.BOOTSTRAPS.getBytes(StandardCharsets.UTF_8);
  private static final byte[] NO_FILE = {};
  private static final int MAGIC = 0xCAFEBABE;

  private final Markers markers;

  /** The classes that may have atomic methods, each with its class file. */
  private final Map<Class<?>, byte[]> files = Collections.synchronizedMap(new WeakHashMap<>());

  private volatile @Nullable Throwable failure;

  private EarlyClasses(Markers markers) {
    this.markers = markers;
  }

  /**
   * Weaves those of the loaded classes that need it.
   *
   * @return a line for each class where that failed
   */
  public static List<String> weave(
      List<Class<?>> loaded, Weaver weaver, Markers markers, Instrumentation instrumentation) {
    EarlyClasses early = new EarlyClasses(markers);
    for (Class<?> type : loaded) {
      if (instrumentation.isModifiableClass(type)) {
        byte[] file = classFile(type);
        ClassScan scan = file.length == 0 ? null : new ClassScan(file);
        if (scan == null || weaver.mayHaveAtomicMethods(type.getName(), scan)) {
          early.files.put(type, file);
        }
        if (scan != null) {
          weaver.claimIfApplication(type.getName(), early.files.containsKey(type), scan);
        }
      }
    }
    List<String> failures = new ArrayList<>();
    if (!early.files.isEmpty()) {
      instrumentation.addTransformer(early, true);
      for (Class<?> type : new ArrayList<>(early.files.keySet())) {
        Throwable cause = early.retransform(type, instrumentation);
        if (cause != null) {
          failures.add(type.getName() + " (" + cause + ")");
        }
      }
    }
    return failures;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    byte[] file = redefined == null ? null : files.get(redefined);
    if (file == null || name == null || new ClassScan(bytes).mentions(WOVEN)) {
      return null;
    }
    try {
      byte[] whole = file.length == 0 ? bytes : InvisibleAnnotations.restore(bytes, file);
      byte[] woven = EntryPoints.weave(whole, markers, true);
      if (woven != null) {
        ClassFiles.keep(loader, name, whole);
      }
      return woven;
    } catch (RuntimeException | Error e) {
      failure = e; // The JVM would swallow it.
      return null;
    }
  }

  /** Returns what went wrong, or null. */
  private @Nullable Throwable retransform(Class<?> type, Instrumentation instrumentation) {
    failure = null;
    try {
      instrumentation.retransformClasses(type);
      return failure;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      return e;
    }
  }

  private static byte[] classFile(Class<?> type) {
    byte[] file = ClassFiles.readResource(type);
    // A loader may keep its classes in a form of its own.
    return file != null && file.length > Integer.BYTES && ByteBuffer.wrap(file).getInt() == MAGIC
        ? file
        : NO_FILE;
  }
}
