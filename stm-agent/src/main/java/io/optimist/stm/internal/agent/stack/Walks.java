package io.optimist.stm.internal.agent.stack;

import io.optimist.stm.internal.agent.bytecode.TwinNames;
import io.optimist.stm.internal.jdk.Walkers;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.StackWalker.StackFrame;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * What {@code StackWalker} calls, once patched. The agent's own calls of {@code walk} go on seeing
 * the stack as it is.
 */
public final class Walks {
  private static final String AGENT = "io.optimist.stm.internal.";
  private static final String RELAYS = AGENT + "agent.link.Callbacks";

  /** Null before JDK 22. */
  private static final StackWalker.@Nullable Option DROP_METHODS = option("DROP_METHOD_INFO");

  private Walks() {}

  /** Returns what {@code walk} is to apply in place of its argument. */
  public static <T> @Nullable Function<Stream<StackFrame>, T> walking(
      @Nullable Function<Stream<StackFrame>, T> function, StackWalker walker) {
    return function == null || isAgents(function.getClass().getName())
        ? function
        : new Walk<>(function, dropsMethods(walker));
  }

  /** Returns what {@code forEach} is to call in place of its argument. */
  public static @Nullable Consumer<StackFrame> visiting(
      @Nullable Consumer<StackFrame> action, StackWalker walker) {
    return action == null ? null : new Visit(action, dropsMethods(walker));
  }

  /** Returns the walker that is to walk, since only a method's name tells a stub from a twin. */
  public static StackWalker withMethods(StackWalker walker) {
    if (!dropsMethods(walker)) {
      return walker;
    }
    Set<StackWalker.Option> options = new HashSet<>(Walkers.optionsOf(walker));
    options.remove(DROP_METHODS);
    return StackWalker.getInstance(options);
  }

  /** Corrects the result of {@code getCallerClass}, which can be wrong only if it is a twin's. */
  @Hidden
  public static Class<?> caller(Class<?> found) {
    return TwinNames.isTwin(found.getName())
        ? StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(new Walk<>(new Caller(), false))
        : found;
  }

  /** A relay stands for a function of the program's. */
  private static boolean isAgents(String function) {
    return function.startsWith(AGENT) && !function.startsWith(RELAYS);
  }

  private static boolean dropsMethods(StackWalker walker) {
    return DROP_METHODS != null && Walkers.optionsOf(walker).contains(DROP_METHODS);
  }

  private static StackWalker.@Nullable Option option(String name) {
    for (StackWalker.Option option : StackWalker.Option.values()) {
      if (option.name().equals(name)) {
        return option;
      }
    }
    return null;
  }

  private static final class Walk<T> implements Function<Stream<StackFrame>, T> {
    private final Function<Stream<StackFrame>, T> function;
    private final boolean classOnly;

    Walk(Function<Stream<StackFrame>, T> function, boolean classOnly) {
      this.classOnly = classOnly;
      this.function = function;
    }

    @Override
    @Hidden
    public T apply(Stream<StackFrame> frames) {
      return function.apply(
          StreamSupport.stream(new ShownFrames(frames.spliterator(), classOnly), false));
    }
  }

  private static final class Visit implements Consumer<StackFrame> {
    private final FrameFilter filter = new FrameFilter();
    private final Consumer<StackFrame> action;
    private final boolean classOnly;

    Visit(Consumer<StackFrame> action, boolean classOnly) {
      this.classOnly = classOnly;
      this.action = action;
    }

    @Override
    @Hidden
    public void accept(StackFrame frame) {
      StackFrame shown = ShownFrames.show(frame, filter, classOnly);
      if (shown != null) {
        action.accept(shown);
      }
    }
  }

  /** Finds the class that called the method that asks. */
  private static final class Caller implements Function<Stream<StackFrame>, Class<?>> {
    @Override
    public Class<?> apply(Stream<StackFrame> stack) {
      boolean pastAsker = false;
      for (Iterator<StackFrame> frames = stack.iterator(); frames.hasNext(); ) {
        Class<?> type = frames.next().getDeclaringClass();
        if (type != StackWalker.class && !type.getPackageName().equals("java.lang.invoke")) {
          if (pastAsker) {
            return type;
          }
          pastAsker = true;
        }
      }
      throw new IllegalCallerException("no caller frame");
    }
  }
}
