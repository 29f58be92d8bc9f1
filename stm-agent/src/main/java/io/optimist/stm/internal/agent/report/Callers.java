package io.optimist.stm.internal.agent.report;

import io.optimist.stm.Stm;
import io.optimist.stm.internal.Blocks;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.runtime.setup.AtomicMethod;
import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Names the thread's transaction from its stack: by the outermost atomic method or, since all
 * blocks share one such method, by the place that called {@code Stm.atomic}.
 */
final class Callers implements Function<Stream<StackFrame>, String> {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
  private static final String BLOCKS = Blocks.class.getName() + "#";
  private static final String UNKNOWN = "(unknown)";
  private static final String HOOKS = "io.optimist.stm.internal.runtime.log.Hooks";

  private final boolean innermost;

  private Callers(boolean innermost) {
    this.innermost = innermost;
  }

  static boolean isBlock(String method) {
    return method.startsWith(BLOCKS);
  }

  /** Names the transaction from between its attempts, when no inner method is on the stack. */
  static String innermost() {
    return WALKER.walk(new Callers(true));
  }

  /** Names a block from the fast engine's entry point, which is hidden. */
  static String ofBlock() {
    return WALKER.walk(new BlockCall());
  }

  /** Names the transaction from anywhere inside it. */
  static String enclosing() {
    return WALKER.walk(new Callers(false));
  }

  /**
   * Names an effect. One that lies deep in a library class of the JDK, such as a compare-and-set in
   * a concurrent map, is named by the call that entered that class.
   */
  static String effect(String call) {
    return WALKER.walk(new JdkCall(call));
  }

  /** Initialises the JDK's classes for walking, which a nearly full stack would spoil. */
  static void warmUp() {
    enclosing();
    ofBlock();
    effect("");
  }

  @Override
  public String apply(Stream<StackFrame> stack) {
    String name = UNKNOWN;
    for (Iterator<StackFrame> frames = stack.iterator(); frames.hasNext(); ) {
      StackFrame frame = frames.next();
      if (isEntry(frame)) {
        name = Twin.in(frame.getDeclaringClass()).method().toString();
        name = isBlock(name) ? callerOfBlock(frames, name) : name;
        if (innermost) {
          break;
        }
      } else if (frame.getClassName().equals(HOOKS) || frame.getMethodName().equals("<clinit>")) {
        break; // Whatever lies further out is another transaction.
      }
    }
    return name;
  }

  private static boolean isEntry(StackFrame frame) {
    return frame.getClassName().contains(AtomicMethod.TWIN_MARK)
        && frame.getMethodName().equals(Signatures.ENTRY_STUB);
  }

  private static String callerOfBlock(Iterator<StackFrame> frames, String otherwise) {
    while (frames.hasNext()) {
      StackFrame frame = frames.next();
      if (frame.getDeclaringClass() != Blocks.class && frame.getDeclaringClass() != Stm.class) {
        int line = frame.getLineNumber();
        return frame.getClassName()
            + "#"
            + frame.getMethodName()
            + (line < 0 ? " (block)" : " (block at line " + line + ")");
      }
    }
    return otherwise;
  }

  private static final class BlockCall implements Function<Stream<StackFrame>, String> {
    @Override
    public String apply(Stream<StackFrame> stack) {
      Iterator<StackFrame> frames = stack.iterator();
      while (frames.hasNext()) {
        if (frames.next().getDeclaringClass() == Blocks.class) {
          break;
        }
      }
      return callerOfBlock(frames, UNKNOWN);
    }
  }

  private static final class JdkCall implements Function<Stream<StackFrame>, String> {
    private final String step;

    JdkCall(String step) {
      this.step = step;
    }

    @Override
    public String apply(Stream<StackFrame> stack) {
      String name = step;
      for (Iterator<StackFrame> frames = stack.iterator(); frames.hasNext(); ) {
        StackFrame frame = frames.next();
        if (frame.getClassName().contains(AtomicMethod.TWIN_MARK)) {
          MethodInfo method = Twin.in(frame.getDeclaringClass()).method();
          if (!method.declaring().isPlatform()) {
            break;
          }
          if (Catalogue.ownerOf(method.declaring().type()) == Owner.LIBRARY) {
            name = method.toString();
          }
        }
      }
      return name;
    }
  }
}
