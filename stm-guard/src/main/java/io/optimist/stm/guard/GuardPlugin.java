package io.optimist.stm.guard;

import static net.bytebuddy.matcher.ElementMatchers.declaresMethod;
import static net.bytebuddy.matcher.ElementMatchers.isAbstract;
import static net.bytebuddy.matcher.ElementMatchers.isAnnotatedWith;
import static net.bytebuddy.matcher.ElementMatchers.isBridge;
import static net.bytebuddy.matcher.ElementMatchers.isNative;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.not;

import java.util.stream.Collectors;
import net.bytebuddy.build.Plugin;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.matcher.ElementMatcher;

/**
 * Makes each {@code @Atomic} method throw an {@link IllegalStateException}, which names the flag to
 * add, unless the agent has woven its class. Under the agent the guard is removed as the class
 * loads. A class that has been guarded before is left as it is.
 */
public final class GuardPlugin implements Plugin {
  private static final String ATOMIC = "io.optimist.stm.Atomic";
  private static final String UNTRACKED = "io.optimist.stm.Untracked";

  private static final ElementMatcher<MethodDescription> NEEDS_GUARD =
      not(isAbstract().or(isNative()).or(isBridge()))
          .and(isAnnotatedWith(named(ATOMIC)))
          .and(not(isAnnotatedWith(named(UNTRACKED))));

  /** Called by Byte Buddy. */
  public GuardPlugin() {}

  @Override
  public boolean matches(TypeDescription type) {
    return declaresMethod(NEEDS_GUARD)
        .and(not(declaresMethod(named(Guards.METHOD))))
        .and(not(isAnnotatedWith(named(UNTRACKED))))
        .matches(type);
  }

  @Override
  public DynamicType.Builder<?> apply(
      DynamicType.Builder<?> builder, TypeDescription type, ClassFileLocator classFiles) {
    return builder.visit(
        new Guards(
            type.getDeclaredMethods().filter(NEEDS_GUARD).stream()
                .map(method -> method.getInternalName() + method.getDescriptor())
                .collect(Collectors.toSet())));
  }

  @Override
  public void close() {}
}
