package io.optimist.stm.internal.agent.classes;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Finds the bytes that a loaded class was defined from, before any weaving.
 *
 * <p>They are kept if the weaver changed the class, or if it comes from no jar. For the rest only a
 * checksum is, and the bytes are read again from the loader. If it has none or gives others, the
 * JVM is asked, which is slow.
 */
public final class ClassFiles {
  /** Per loader and class name: the bytes, or their checksum. */
  private static final Map<@Nullable ClassLoader, Map<String, Object>> SEEN = new WeakHashMap<>();

  /** Several hidden classes of one loader may have the same name. */
  private static final Map<Class<?>, byte[]> HIDDEN = new WeakHashMap<>();

  private static volatile @Nullable Instrumentation instrumentation;

  private ClassFiles() {}

  public static void use(Instrumentation jvm) {
    instrumentation = jvm;
  }

  public static void keep(@Nullable ClassLoader loader, String internalName, byte[] bytes) {
    seenBy(loader).put(internalName, bytes);
  }

  public static void keepHidden(Class<?> type, byte[] bytes) {
    synchronized (HIDDEN) {
      HIDDEN.put(type, bytes);
    }
  }

  public static void keepChecksum(@Nullable ClassLoader loader, String internalName, byte[] bytes) {
    seenBy(loader).put(internalName, checksum(bytes));
  }

  /** Returns whether classes of this loader belong to the JDK or to this agent. */
  public static boolean isPlatform(@Nullable ClassLoader loader) {
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  /** Returns a class file by name, without loading the class, or null. */
  public static byte @Nullable [] peek(ClassLoader loader, String internalName) {
    if (seenBy(loader).get(internalName) instanceof byte[] kept) {
      return kept;
    }
    try (InputStream stream = loader.getResourceAsStream(internalName + ".class")) {
      return stream == null ? null : stream.readAllBytes();
    } catch (IOException e) {
      return null;
    }
  }

  static boolean wasKept(Class<?> type) {
    return seenBy(type.getClassLoader()).get(internalName(type)) instanceof byte[];
  }

  static byte @Nullable [] of(Class<?> type) {
    if (type.isHidden()) {
      synchronized (HIDDEN) {
        return HIDDEN.get(type);
      }
    }
    if (type.isArray()) {
      return null;
    }
    Object seen = seenBy(type.getClassLoader()).get(internalName(type));
    if (seen instanceof byte[] kept) {
      return kept;
    }
    byte[] resource = readResource(type);
    return resource != null && (seen == null || seen.equals(checksum(resource)))
        ? resource
        : askJvm(type);
  }

  private static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  /** Returns the file that the class's module or loader offers for it now, or null. */
  public static byte @Nullable [] readResource(Class<?> type) {
    try (InputStream stream = type.getModule().getResourceAsStream(internalName(type) + ".class")) {
      return stream == null ? null : stream.readAllBytes();
    } catch (IOException e) {
      return null;
    }
  }

  private static byte @Nullable [] askJvm(Class<?> type) {
    Instrumentation jvm = instrumentation;
    if (jvm == null || !jvm.isModifiableClass(type)) {
      return null;
    }
    Capture capture = new Capture(type);
    jvm.addTransformer(capture, true);
    try {
      jvm.retransformClasses(type);
      return capture.bytes;
    } catch (UnmodifiableClassException | UnsupportedOperationException | LinkageError e) {
      return null;
    } finally {
      jvm.removeTransformer(capture);
    }
  }

  private static Map<String, Object> seenBy(@Nullable ClassLoader loader) {
    synchronized (SEEN) {
      Map<String, Object> classes = SEEN.get(loader);
      if (classes == null) {
        classes = new ConcurrentHashMap<>();
        SEEN.put(loader, classes);
      }
      return classes;
    }
  }

  private static Long checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length);
    return crc.getValue();
  }

  private static final class Capture implements ClassFileTransformer {
    private final Class<?> wanted;
    private byte @Nullable [] bytes;

    Capture(Class<?> wanted) {
      this.wanted = wanted;
    }

    @Override
    public byte @Nullable [] transform(
        ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] classFile) {
      if (type == wanted) {
        bytes = classFile;
      }
      return null;
    }
  }
}
