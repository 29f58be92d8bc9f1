package io.optimist.stm.internal.agent.define;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.TwinNames;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.patch.JdkPatches;
import io.optimist.stm.internal.agent.twin.Draft;
import io.optimist.stm.internal.agent.twin.Rewriter;
import io.optimist.stm.internal.agent.twin.Site;
import io.optimist.stm.internal.agent.unlogged.UnloggedMethod;
import io.optimist.stm.internal.jdk.Classes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes the class that holds one twin, and defines it beside the original's. */
final class TwinClass {
  /** A folder to save each twin's class file in, for those who work on the agent. */
  private static final @Nullable String DUMP = System.getProperty("stm.internal.dump");

  static final String TOO_LARGE = "it is too large to twin";

  private static final int FIELD_ACCESS = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC;
  private static final AtomicInteger LAST_NUMBER = new AtomicInteger();

  private TwinClass() {}

  static Twin define(MethodInfo method) throws UntwinnableException {
    String name = newName(method);
    MethodInfo.Source source = sourceOf(method);
    Draft draft = Rewriter.rewrite(method, source.code);
    for (MethodInsnNode call : draft.chainedConstructors) {
      Twins.requireChainable(draft.host, call);
    }
    UnloggedMethod unlogged = method.member().isAtomic() ? UnloggedMethod.of(method) : null;
    byte[] bytes = write(name, draft, unlogged, source.file, source.debugMap);
    if (bytes == null && !method.declaring().isPlatform()) {
      draft = Rewriter.rewriteCompactly(method, sourceOf(method).code, name);
      bytes = write(name, draft, null, source.file, source.debugMap);
    }
    if (bytes == null) {
      throw new UntwinnableException(TOO_LARGE);
    }
    return define(name, draft, bytes);
  }

  /** Defines a twin that runs an atomic method's original body, irrevocably, or refuses to. */
  static Twin defineBypass(MethodInfo method, boolean isTooLarge) {
    try {
      String name = newName(method);
      Draft draft = Rewriter.bypass(method, isTooLarge ? Site.Kind.REFUSAL : Site.Kind.BYPASS);
      return define(name, draft, Objects.requireNonNull(write(name, draft, null, null, null)));
    } catch (UntwinnableException e) {
      throw new IllegalStateException(method + " cannot be @Atomic: " + e.getMessage(), e);
    }
  }

  static String newName(MethodInfo method) {
    return TwinNames.ofClass(method.declaring().type(), LAST_NUMBER.incrementAndGet());
  }

  private static MethodInfo.Source sourceOf(MethodInfo method) throws UntwinnableException {
    MethodInfo.Source source = method.source();
    if (source == null) {
      throw new UntwinnableException("it has no bytecode that the agent can read");
    }
    return source;
  }

  private static Twin define(String name, Draft draft, byte[] bytes) {
    if (draft.mayKeepException()) {
      JdkPatches.hideTwins();
    }
    // An exception's trace must start where it was made, not in its constructors' twins.
    boolean hidden = draft.method.isConstructor() && Throwable.class.isAssignableFrom(draft.host);
    return new Twin(
        draft,
        hidden
            ? Classes.defineHiddenBeside(draft.host, bytes)
            : Classes.defineBeside(draft.host, name, bytes));
  }

  /** Returns null if the JVM allows nothing so large. */
  private static byte @Nullable [] write(
      String name,
      Draft draft,
      @Nullable UnloggedMethod unlogged,
      @Nullable String file,
      @Nullable String debugMap) {
    ClassWriter writer = newWriter(name, file, debugMap);
    draft.code.accept(writer);
    for (MethodNode helper : draft.helpers) {
      helper.accept(writer);
    }
    if (draft.method.member().isAtomic()) {
      writer.visitField(FIELD_ACCESS, EntryStubs.METHOD_FIELD, EntryStubs.CALLABLE, null, null);
      if (unlogged != null) {
        unlogged.finish().accept(writer);
      }
      new EntryStubs(name, draft.code).outermost(unlogged).accept(writer);
      new EntryStubs(name, draft.code).nested().accept(writer);
    }
    return toBytes(name, writer);
  }

  static ClassWriter newWriter(String name, @Nullable String file, @Nullable String debugMap) {
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String first, String second) {
            return "java/lang/Object";
          }
        };
    int access = Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC;
    writer.visit(Opcodes.V17, access, name, null, "java/lang/Object", null);
    writer.visitSource(file, debugMap);
    writer.visitField(FIELD_ACCESS, Twin.FIELD, Signatures.OBJECT, null, null);
    return writer;
  }

  /** Returns null if the JVM allows nothing so large. */
  static byte @Nullable [] toBytes(String name, ClassWriter writer) {
    try {
      byte[] bytes = writer.toByteArray();
      dump(name, bytes);
      return bytes;
    } catch (MethodTooLargeException | ClassTooLargeException e) {
      return null;
    }
  }

  private static void dump(String name, byte[] bytes) {
    if (DUMP != null) {
      try {
        Path folder = Files.createDirectories(Path.of(DUMP));
        Files.write(folder.resolve(name.replace('/', '.') + ".class"), bytes);
      } catch (IOException e) {
        throw new UncheckedIOException("cannot save a twin in " + DUMP, e);
      }
    }
  }
}
