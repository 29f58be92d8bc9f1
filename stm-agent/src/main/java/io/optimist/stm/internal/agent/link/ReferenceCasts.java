package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.ForceInline;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The casts that a method reference makes of its arguments. They may be narrower than its target's
 * parameters, and only the {@code invokedynamic} that made it says what they are.
 */
final class ReferenceCasts {
  private static final int TARGET = 1;
  private static final int CHECKED_TYPE = 2;

  private final MethodType erased;

  /** One for each site that could have made the reference, if they differ. */
  private final List<MethodType> candidates = new ArrayList<>();

  ReferenceCasts(MethodInfo method, MethodInfo target) {
    Class<?> lambda = method.declaring().type();
    Constants constants = new Constants(lambda);
    erased = constants.methodType(method.descriptor()).erase();
    // A lambda's body is declared with the very types, and the JDK's references pollute no heap.
    if (target.name().startsWith("lambda$") || method.declaring().isPlatform()) {
      return;
    }
    Set<String> descriptors = checkedTypes(method, target);
    if (descriptors.size() > 1) {
      descriptors = bestMatches(descriptors, method);
    }
    for (String descriptor : descriptors) {
      candidates.add(constants.methodType(descriptor));
    }
  }

  /** Returns what to cast the arguments to before they are converted for the target. */
  MethodType types() {
    return candidates.size() == 1 ? candidates.get(0) : erased;
  }

  /**
   * Leaves arguments that fail a cast to the reference itself, which throws as it does outside. If
   * it is not known whether they fail, that call is irrevocable.
   */
  MethodHandle guard(MethodHandle tracked, Call call) {
    MethodHandle guarded = tracked;
    for (MethodType candidate : candidates) {
      for (int i = 0; i < candidate.parameterCount(); i++) {
        Class<?> type = candidate.parameterType(i);
        if (!type.isPrimitive() && type != Object.class) {
          MethodHandle fits =
              Handles.findStatic(
                  ReferenceCasts.class, "fits", boolean.class, Class.class, Object.class);
          guarded =
              MethodHandles.guardWithTest(
                  MethodHandles.dropArguments(
                      fits.bindTo(type), 0, call.type.parameterList().subList(0, i + 1)),
                  guarded,
                  candidates.size() == 1
                      ? call.original()
                      : call.opaque("the casts of this method reference are unknown"));
        }
      }
    }
    return guarded;
  }

  @ForceInline
  static boolean fits(Class<?> type, @Nullable Object argument) {
    return argument == null || type.isInstance(argument);
  }

  /** Returns the parameters of each site that makes such a reference, as descriptors. */
  private static Set<String> checkedTypes(MethodInfo method, MethodInfo target) {
    Class<?> lambda = method.declaring().type();
    String name = Members.internalName(lambda);
    Class<?> maker = Members.tryLoad(lambda, name.substring(0, name.lastIndexOf(Lambdas.MARK)));
    Set<String> found = new LinkedHashSet<>();
    MethodVisitor sites =
        new MethodVisitor(Opcodes.ASM9) {
          @Override
          public void visitInvokeDynamicInsn(
              String site, String type, Handle bootstrap, Object... arguments) {
            if (bootstrap.getOwner().equals(Bootstraps.LAMBDA_FACTORY)
                && site.equals(method.name())
                && arguments[TARGET] instanceof Handle called
                && called.getName().equals(target.name())
                && called.getDesc().equals(target.descriptor())
                && arguments[CHECKED_TYPE] instanceof Type checked
                && hasShape(checked, method.descriptor())) {
              found.add(Type.getMethodDescriptor(Type.VOID_TYPE, checked.getArgumentTypes()));
            }
          }
        };
    ClassInfo.of(maker == null ? lambda.getNestHost() : maker)
        .accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String own, String descriptor, String signature, String[] thrown) {
                return sites;
              }
            });
    return found;
  }

  private static boolean hasShape(Type checked, String descriptor) {
    return Signatures.erase(
            Type.getMethodDescriptor(Type.getReturnType(descriptor), checked.getArgumentTypes()),
            false)
        .equals(Signatures.erase(descriptor, false));
  }

  /**
   * A reference's class names each class that it casts to. So a site is out if it casts to another,
   * or if it leaves out a class that the reference names and a second site accounts for.
   */
  private static Set<String> bestMatches(Set<String> descriptors, MethodInfo method) {
    List<String> named = Classes.textsIn(method.declaring().type());
    Set<String> needed = new HashSet<>();
    Map<String, Set<String>> possible = new LinkedHashMap<>();
    for (String descriptor : descriptors) {
      Set<String> casts = castsOf(descriptor, method.descriptor());
      if (named.containsAll(casts)) {
        possible.put(descriptor, casts);
        needed.addAll(casts);
      }
    }
    for (String[] reference : Classes.methodsReferencedBy(method.declaring().type())) {
      needed.remove(reference[0]); // It is named for the call, whether or not there is a cast.
    }
    Set<String> matches = new LinkedHashSet<>();
    for (Map.Entry<String, Set<String>> site : possible.entrySet()) {
      if (site.getValue().containsAll(needed)) {
        matches.add(site.getKey());
      }
    }
    return matches;
  }

  private static Set<String> castsOf(String checked, String declared) {
    Type[] from = Type.getArgumentTypes(declared);
    Type[] to = Type.getArgumentTypes(checked);
    Set<String> casts = new HashSet<>();
    for (int i = 0; i < to.length; i++) {
      if (!to[i].equals(from[i])) {
        casts.add(to[i].getInternalName());
      }
    }
    return casts;
  }
}
