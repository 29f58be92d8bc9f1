package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.ForceInline;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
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

  private ReferenceCasts() {}

  /**
   * Leaves arguments that fail a cast to the reference itself, which throws as it does outside.
   * Where several sites could have made it, arguments need only suit one of them.
   */
  static MethodHandle guard(MethodHandle tracked, MethodInfo method, MethodInfo target, Call call) {
    // A lambda's body is declared with the very types, and the JDK's references pollute no heap.
    if (target.is(Opcodes.ACC_SYNTHETIC) || method.declaring().isPlatform()) {
      return tracked;
    }
    Set<String> sites = checkedTypes(method, target);
    Constants constants = new Constants(method.declaring().type());
    MethodHandle guarded = null;
    for (String descriptor : sites.size() > 1 ? bestMatches(sites, method) : sites) {
      if (castsOf(descriptor, method.descriptor()).isEmpty()) {
        return tracked;
      }
      MethodHandle otherwise = guarded == null ? failing(call) : guarded;
      guarded = ifAllFit(constants.methodType(descriptor), tracked, otherwise);
    }
    return guarded == null ? tracked : guarded;
  }

  private static MethodHandle ifAllFit(
      MethodType checked, MethodHandle then, MethodHandle otherwise) {
    MethodHandle fits =
        Handles.findStatic(ReferenceCasts.class, "fits", boolean.class, Class.class, Object.class);
    MethodHandle guarded = then;
    for (int i = 0; i < checked.parameterCount(); i++) {
      Class<?> type = checked.parameterType(i);
      if (!type.isPrimitive() && type != Object.class) {
        List<Class<?>> before = then.type().parameterList().subList(0, i + 1);
        guarded =
            MethodHandles.guardWithTest(
                MethodHandles.dropArguments(fits.bindTo(type), 0, before), guarded, otherwise);
      }
    }
    return guarded;
  }

  /** Hardly any program gets here, so the call is linked only then. */
  private static MethodHandle failing(Call call) {
    MethodHandle link =
        Handles.findStatic(ReferenceCasts.class, "linkFailing", MethodHandle.class, Call.class);
    return Handles.choosing(call.type, link.bindTo(call));
  }

  static MethodHandle linkFailing(Call call) {
    StackRoom.forLinking();
    return call.opaque("its arguments fail a cast");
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
            if (bootstrap.getOwner().equals(DynamicCalls.LAMBDA_FACTORY)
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
    for (Class<?> face : method.declaring().type().getInterfaces()) {
      needed.remove(Type.getInternalName(face));
    }
    needed.remove(Type.getReturnType(method.descriptor()).getInternalName());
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
