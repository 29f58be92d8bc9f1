package io.optimist.stm.internal.checker.jdk;

import io.optimist.stm.internal.agent.catalogue.Treatment;
import io.optimist.stm.internal.checker.program.ClassInfo;
import io.optimist.stm.internal.checker.program.MethodInfo;
import io.optimist.stm.internal.checker.program.Program;
import java.util.Optional;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Tells which calls make a transaction irrevocable. The catalogue decides. Where it says that a
 * method is tracked, the method may still lock or update an atomic, as those of a synchronized or
 * concurrent class do.
 */
public final class Irrevocability {
  /** The agent follows these to their targets, whatever the catalogue says of them. */
  private static final Names INDIRECT =
      new Names(
          "Method.invoke Constructor.newInstance Class.newInstance Field.get* Field.set* MethodHandle.invoke*"
              + " VarHandle.get VarHandle.getVolatile VarHandle.getAcquire VarHandle.getOpaque VarHandle.set AccessController.doPrivileged*");

  /** Packages whose interfaces stand for the world outside, whoever implements them. */
  private static final Names EXTERNAL =
      new Names("java/sql/* javax/sql/* java/net/* java/nio/channels/*");

  private static final Names LOGGERS =
      new Names(
          "java/util/logging/Logger java/lang/System$Logger org/slf4j/Logger org/apache/log4j/*"
              + " org/apache/logging/log4j/Logger org/apache/commons/logging/Log");
  private static final Names ENABLED_BY_DEFAULT = new Names("info warn warning error severe fatal");

  private final Program program;
  private final JdkCatalogue catalogue;

  public Irrevocability(Program program, JdkCatalogue catalogue) {
    this.program = program;
    this.catalogue = catalogue;
  }

  public static boolean isLogger(String type) {
    return LOGGERS.contains(type);
  }

  /** Returns whether a logger that nobody has configured writes at the level of this name. */
  public static boolean isEnabledByDefault(String level) {
    return ENABLED_BY_DEFAULT.contains(level);
  }

  /**
   * Judges a call.
   *
   * @param type the most exact type that is known of the receiver
   * @param shared whether there is a receiver that the transaction did not make
   */
  public boolean isIrrevocable(MethodInsnNode call, String type, boolean shared) {
    MethodInfo method = program.resolve(type, call.name + call.desc);
    String owner = method == null ? call.owner : method.owner().name();
    boolean ofJdk =
        method == null ? JdkTypes.isJdk(owner) : method.owner().origin() == ClassInfo.Origin.JDK;
    if (!ofJdk || INDIRECT.contains(JdkMethods.nameOf(call))) {
      return false;
    }
    // The name tells an exception that the running JDK does not have yet.
    if (owner.endsWith("Exception") || program.isSubtype(owner, "java/lang/Throwable")) {
      return call.name.equals("printStackTrace") && call.desc.equals("()V");
    }
    if (Threading.makesParallel(call)
        || call.name.endsWith("Async")
        || call.name.equals("allocateDirect")) {
      return true;
    }
    Optional<Treatment> listed = catalogue.treatment(owner, call.name, call.desc);
    if (listed.isEmpty()) {

      return method == null || !method.is(Opcodes.ACC_ABSTRACT) || EXTERNAL.contains(owner);
    }
    return switch (listed.get()) {
      case OPAQUE -> true;
      case HARMLESS_IF_NEW, TRACKED_IF_PRIVATE -> shared;
      case TRACKED_IF_NEW -> shared && JdkTypes.isJdk(type);
      case TRACKED, LIBRARY -> shared && writesSafely(call, type);
      default -> false;
    };
  }

  /** Returns whether the call writes under a lock or by an atomic instruction. */
  private static boolean writesSafely(MethodInsnNode call, String type) {
    return ((JdkTypes.isConcurrent(type) || JdkTypes.isSynchronized(type))
            && JdkMethods.changes(call, type))
        || (type.endsWith("/CopyOnWriteArrayList") && call.name.equals("subList"))
        || (type.equals("java/text/DecimalFormat") && call.name.equals("format"));
  }
}
