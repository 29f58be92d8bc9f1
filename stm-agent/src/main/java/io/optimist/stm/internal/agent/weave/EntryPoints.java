package io.optimist.stm.internal.agent.weave;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.Guard;
import io.optimist.stm.internal.agent.classes.Outline;
import io.optimist.stm.internal.agent.config.Markers;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.SerialVersionUIDAdder;

/** Turns a class's atomic methods into entry points, or into methods that refuse to run. */
final class EntryPoints extends ClassVisitor {
  /** Flags that an entry point loses. Its twin takes the monitor, inside the transaction. */
  private static final int DROPPED_FLAGS = Opcodes.ACC_SYNCHRONIZED | Opcodes.ACC_NATIVE;

  private final Outline outline;
  private final String className;
  private final int dropped;

  /** By name and descriptor: why a method cannot be an entry point. */
  private final Map<String, String> refusals;

  private boolean hasInvokeDynamic;
  private int index = -1;

  private EntryPoints(
      ClassVisitor next,
      Outline outline,
      String className,
      int dropped,
      Map<String, String> refusals) {
    super(Opcodes.ASM9, next);
    this.outline = outline;
    this.className = className;
    this.dropped = dropped;
    this.refusals = refusals;
  }

  /**
   * Returns the woven class, or null if it has neither an atomic method with a body nor a guard.
   *
   * @param loaded whether the class was defined unwoven, after which the JVM lets no flag change
   */
  static byte @Nullable [] weave(byte[] bytes, Markers markers, boolean loaded) {
    ClassReader reader = new ClassReader(bytes);
    String className = reader.getClassName().replace('/', '.');
    Outline outline = Outline.of(reader, markers, true);
    Map<String, String> refusals = new HashMap<>();
    int dropped = loaded ? DROPPED_FLAGS & ~Opcodes.ACC_SYNCHRONIZED : DROPPED_FLAGS;
    boolean any = false;
    boolean changesFlags = false;
    for (Outline.Member method : outline.methods) {
      any |= method.name.equals(Guard.METHOD);
      if (method.isAtomic()) {
        checkPlacement(className, method, loaded, refusals);
        any |= !method.is(Opcodes.ACC_ABSTRACT);
        changesFlags |= method.is(dropped) && !method.is(Opcodes.ACC_PRIVATE);
      }
    }
    while (any) {
      ClassWriter writer = new ClassWriter(reader, 0);
      ClassVisitor weaver = new EntryPoints(writer, outline, className, dropped, refusals);
      // The default serialVersionUID depends on the flags, so it is fixed before they change.
      boolean fixesUid = changesFlags && !"java/lang/Record".equals(reader.getSuperName());
      reader.accept(fixesUid ? new SerialVersionUIDAdder(weaver) : weaver, 0);
      try {
        return writer.toByteArray();
      } catch (MethodTooLargeException e) {
        String reason = "it is too close to the JVM's limit on the size of a method; split it";
        if (refusals.put(e.getMethodName() + e.getDescriptor(), reason) != null) {
          throw e;
        }
      }
    }
    return null;
  }

  private static void checkPlacement(
      String className, Outline.Member method, boolean loaded, Map<String, String> refusals) {
    String reason;
    if (method.is(Opcodes.ACC_ABSTRACT)) {
      reason = "it is abstract, and the annotation is not inherited; put it on each implementation";
    } else if (method.is(Opcodes.ACC_NATIVE)) {
      reason = "it is native; call it from an @Atomic method written in Java";
    } else if (method.name.startsWith("<")) {
      reason = "it is a constructor; construct the object inside an @Atomic method";
    } else if (loaded && method.is(Opcodes.ACC_SYNCHRONIZED)) {
      // Waiting for a transaction with the monitor held could deadlock.
      reason =
          "it is synchronized, and its class was loaded before the agent;"
              + " drop synchronized, or start the agent earlier";
    } else {
      return;
    }
    refusals.put(method.name + method.descriptor, reason);
    System.err.println("Optimist STM: " + message(className, method.name, reason));
  }

  private static String message(String className, String method, String reason) {
    return className + "#" + method + " cannot be @Atomic: " + reason;
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] faces) {
    hasInvokeDynamic = (version & 0xFFFF) >= Opcodes.V1_7;
    super.visit(version, access, name, signature, parent, faces);
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    Outline.Member method = outline.methods.get(++index);
    if (name.equals(Guard.METHOD)) {
      Guard.disarm(super.visitMethod(access, name, descriptor, signature, exceptions));
      return null;
    }
    if (!method.isAtomic() || method.is(Opcodes.ACC_ABSTRACT)) {
      return super.visitMethod(access, name, descriptor, signature, exceptions);
    }
    MethodVisitor next =
        super.visitMethod(access & ~dropped, name, descriptor, signature, exceptions);
    String refusal = refusals.get(name + descriptor);
    return refusal == null
        ? new Guard(new Prologue(next, method, index, hasInvokeDynamic))
        : new Refusal(next, descriptor, message(className, name, refusal));
  }

  /** Keeps a method's annotations, and replaces its code with a throw. */
  private static final class Refusal extends MethodVisitor {
    private static final String EXCEPTION = "java/lang/IllegalStateException";

    private final MethodVisitor target;
    private final String descriptor;
    private final String message;

    Refusal(MethodVisitor target, String descriptor, String message) {
      super(Opcodes.ASM9, target);
      this.target = target;
      this.descriptor = descriptor;
      this.message = message;
    }

    @Override
    public void visitCode() {
      mv = null;
    }

    @Override
    public void visitEnd() {
      target.visitCode();
      target.visitTypeInsn(Opcodes.NEW, EXCEPTION);
      target.visitInsn(Opcodes.DUP);
      target.visitLdcInsn(message);
      target.visitMethodInsn(
          Opcodes.INVOKESPECIAL, EXCEPTION, "<init>", "(Ljava/lang/String;)V", false);
      target.visitInsn(Opcodes.ATHROW);
      target.visitMaxs(3, Signatures.slotsWithReceiver(descriptor));
      target.visitEnd();
    }
  }
}
