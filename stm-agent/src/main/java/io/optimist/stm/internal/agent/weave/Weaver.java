package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.agent.bytecode.TwinNames;
import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.config.Markers;
import io.optimist.stm.internal.agent.link.EntrySite;
import io.optimist.stm.internal.agent.link.Lambdas;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import java.lang.instrument.ClassFileTransformer;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sees each class as it is loaded, and gives it a version word and entry points if it needs them.
 */
public final class Weaver implements ClassFileTransformer {
  private static final String BLOCKS = "io/optimist/stm/internal/Blocks";
  private static final byte[] API = "io/optimist/stm/Stm".getBytes(StandardCharsets.UTF_8);
  private static final byte[] LOAD_CLASS = LoaderPatch.METHOD.getBytes(StandardCharsets.UTF_8);
  private static final byte[] DEFINE_HIDDEN =
      JdkPatches.DEFINE_HIDDEN.getBytes(StandardCharsets.UTF_8);
  private static final byte[] DEFINE_HIDDEN_WITH_DATA =
      JdkPatches.DEFINE_HIDDEN_WITH_DATA.getBytes(StandardCharsets.UTF_8);

  /** Bytes that the JVM rejects, so that the class cannot be used at all. */
  private static final byte[] REFUSED = {0};

  private final Markers markers;
  private final List<byte[]> atomicAnnotations = new ArrayList<>();
  private final WordRule wordRule = new WordRule();
  private final ClassLoader platformLoader = ClassLoader.getPlatformClassLoader();

  public Weaver(Markers markers) {
    this.markers = markers;
    for (String descriptor : markers.atomicAnnotations()) {
      atomicAnnotations.add(descriptor.getBytes(StandardCharsets.UTF_8));
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    boolean platform = loader == null || loader == platformLoader;
    if ((platform && !BLOCKS.equals(name))
        || (name != null && name.contains(AtomicMethod.TWIN_MARK))) {
      return null;
    }
    ClassScan scan = null;
    boolean mayBeAtomic = true;
    try {
      scan = new ClassScan(bytes);
      String internalName = name == null ? scan.className() : name;
      mayBeAtomic = mayHaveAtomicMethods(internalName, scan);
      byte[] entered = mayBeAtomic ? EntryPoints.weave(bytes, markers, false) : null;
      if (loader != null) {
        claimIfApplication(internalName, entered != null, scan);
      }
      return finish(loader, internalName, redefined, domain, bytes, scan, entered);
    } catch (RuntimeException | Error e) {
      if (!mayBeAtomic || (scan == null && e instanceof IndexOutOfBoundsException)) {
        return null; // The JVM will refuse a malformed class, and say why.
      }
      // The JVM would swallow this and load the class as it is, its atomic methods unprotected.
      try {
        explainRefusal(name, e);
      } catch (VirtualMachineError noRoomToExplain) {
        // The refusal matters more.
      }
      return REFUSED;
    }
  }

  /** Makes the changes that follow the entry points, and records where the class came from. */
  private byte @Nullable [] finish(
      @Nullable ClassLoader loader,
      String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes,
      ClassScan scan,
      byte @Nullable [] entered) {
    String location = WordRule.location(domain);
    byte[] woven = entered;
    if (woven != null) {
      wordRule.noteAtomicMethodIn(location);
    }
    if (scan.mentions(LOAD_CLASS) && !scan.superName().equals("java/lang/Object")) {
      byte[] patched = LoaderPatch.apply(woven == null ? bytes : woven);
      woven = patched == null ? woven : patched;
    }
    woven = adaptLinking(scan, bytes, woven);
    if (redefined == null
        ? loader != null && wordRule.wantsWord(scan, loader, location)
        : WordRule.declaresWord(redefined) && scan.hasRoomForWord()) {
      woven = (woven == null ? scan : new ClassScan(woven)).withWord();
    }
    if (redefined != null) {
      return woven; // The JVM may yet refuse these bytes; Redefinitions has them.
    }
    // Keeping bytes costs memory and collections; those in a jar can be read again.
    if (woven != null || !WordRule.isJar(location)) {
      ClassFiles.keep(loader, name, bytes);
    } else {
      ClassFiles.keepChecksum(loader, name, bytes);
    }
    return woven;
  }

  void claimIfApplication(String name, boolean hasAtomicMethod, ClassScan scan) {
    if ((hasAtomicMethod || scan.mentions(API)) && Owner.claim(name.replace('/', '.'))) {
      EntrySite.retireTwins();
    }
  }

  /**
   * Returns a new array to define a hidden class from, or null for one that is no concern of the
   * agent's. It gets no version word, and a failure reaches the code that defines it.
   */
  byte @Nullable [] weaveHidden(byte[] bytes) {
    ClassScan scan;
    String name;
    try {
      scan = new ClassScan(bytes);
      name = scan.className();
    } catch (IndexOutOfBoundsException malformed) {
      return null;
    }
    if (TwinNames.isTwin(name) || name.contains(Lambdas.MARK)) {
      return null;
    }
    byte[] entered =
        mayHaveAtomicMethods(name, scan) ? EntryPoints.weave(bytes, markers, false) : null;
    byte[] woven = adaptLinking(scan, bytes, entered);
    return woven == null ? bytes.clone() : woven;
  }

  /** Makes the changes for hidden classes and dynamic constants, which few classes need. */
  private static byte @Nullable [] adaptLinking(
      ClassScan scan, byte[] bytes, byte @Nullable [] sofar) {
    byte[] woven = sofar;
    if (scan.mentions(DEFINE_HIDDEN) || scan.mentions(DEFINE_HIDDEN_WITH_DATA)) {
      woven = HiddenClassUses.apply(woven == null ? bytes : woven);
    }
    byte[] shared =
        scan.hasDynamicConstant() ? SharedConstants.apply(woven == null ? bytes : woven) : null;
    return shared == null ? woven : shared;
  }

  boolean mayHaveAtomicMethods(String name, ClassScan scan) {
    for (int i = 0; i < atomicAnnotations.size(); i++) {
      if (scan.mentions(atomicAnnotations.get(i))) {
        return true;
      }
    }
    return !markers.atomicPatterns().isEmpty()
        && markers.mayBeAtomicByPattern(name.replace('/', '.'));
  }

  private static void explainRefusal(@Nullable String name, Throwable cause) {
    System.err.println(
        "Optimist STM: cannot weave the atomic methods of "
            + (name == null ? "an unnamed class" : name.replace('/', '.'))
            + ", so the class will not load: "
            + cause);
  }
}
