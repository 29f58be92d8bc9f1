package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Classes;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Sees through lambdas and method references. Their classes have no class file, but each does the
 * same thing: it loads its fields, converts its arguments, and calls the one method that its
 * constant pool names.
 */
public final class Lambdas {
  // The parts of a reference from Classes.methodsReferencedBy.
  private static final int OWNER = 0;
  private static final int NAME = 1;
  private static final int DESCRIPTOR = 2;

  /** What the name of every lambda's class contains. */
  public static final String MARK = "$$Lambda";

  private static final String NUMBER = "java/lang/Number";

  /** Classes whose constructors a lambda's class calls for its own needs. */
  private static final Set<String> PLUMBING =
      Set.of(
          "java/lang/Object",
          "java/lang/invoke/SerializedLambda",
          "java/io/NotSerializableException");

  private static final Set<String> BOXES =
      Set.of(
          "Boolean", "Byte", "Character", "Short", "Integer", "Long", "Float", "Double", "Number");

  private Lambdas() {}

  static boolean isLambda(Class<?> type) {
    return type.isHidden() && type.isSynthetic() && type.getName().contains(MARK);
  }

  /** Returns what {@code call} runs when it reaches this method of a lambda's class. */
  static MethodHandle target(MethodInfo method, Call call) {
    Class<?> lambda = method.declaring().type();
    MethodHandle body = handleCalledBy(lambda);
    if (body != null) {
      MethodType site = body.type().appendParameterTypes(call.type.lastParameterType());
      MethodType erased = body.type().erase().appendParameterTypes(call.type.lastParameterType());
      return bind(method, call.following(body, erased).asType(site)).asType(call.type);
    }
    List<String[]> candidates = new ArrayList<>();
    List<String[]> unboxings = new ArrayList<>();
    for (String[] reference : Classes.methodsReferencedBy(lambda)) {
      boolean constructs = reference[NAME].equals("<init>");
      if (isConversion(reference)) {
        if (reference[OWNER].equals(NUMBER)) {
          unboxings.add(reference);
        }
      } else if (!(constructs
          && (PLUMBING.contains(reference[OWNER]) || reference[OWNER].contains(MARK)))) {
        candidates.add(reference);
      }
    }
    // With nothing else left, the target is itself a conversion. Only Number's can be the user's.
    candidates = candidates.isEmpty() ? unboxings : candidates;
    if (candidates.isEmpty()) {
      return call.original();
    }
    String[] reference = candidates.get(0);
    MethodInfo resolved =
        Members.resolveMethod(
            Members.load(lambda, reference[OWNER]), reference[NAME], reference[DESCRIPTOR]);
    if (candidates.size() > 1 || resolved == null) {
      return call.opaque("the target of this lambda is unknown");
    }
    if (Signatures.isWide(resolved.descriptor()) || Signatures.isWide(method.descriptor())) {
      return call instanceof TrackedCall
          ? Indirections.boxed(new WideLambda(method, resolved, captures(lambda)), call.type)
          : call.opaque();
    }
    return ReferenceCasts.guard(
        adapt(method, resolved, reference[OWNER], call).asType(call.type), method, resolved, call);
  }

  /** A lambda that could not name its target, as in a hidden class, is given a handle of it. */
  private static @Nullable MethodHandle handleCalledBy(Class<?> lambda) {
    return Classes.dataOf(lambda) instanceof MethodHandle body ? body : null;
  }

  private static boolean isConversion(String[] reference) {
    String name = reference[NAME];
    return reference[OWNER].startsWith("java/lang/")
        && BOXES.contains(reference[OWNER].substring("java/lang/".length()))
        && (name.endsWith("Value")
            || (name.equals("valueOf") && reference[DESCRIPTOR].charAt(2) == ')'));
  }

  private static MethodHandle adapt(MethodInfo method, MethodInfo target, String owner, Call call) {
    Class<?> lambda = method.declaring().type();
    int opcode =
        target.isStatic()
            ? Opcodes.INVOKESTATIC
            : target.isConstructor() ? Opcodes.INVOKESPECIAL : Opcodes.INVOKEVIRTUAL;
    MethodInsnNode instruction =
        new MethodInsnNode(
            opcode,
            owner,
            target.name(),
            target.descriptor(),
            Members.load(lambda, owner).isInterface());
    MethodHandle handle = Handles.of(call.within(lambda, instruction).link(true));

    // A twin trusts its arguments' types, so they are cast here, as the lambda's class would.
    Constants constants = new Constants(lambda);
    MethodType exact = constants.methodType(target.descriptor());
    if (target.isConstructor()) {
      handle = MethodHandles.insertArguments(handle, 0, (Object) null);
    } else if (!target.isStatic()) {
      exact = exact.insertParameterTypes(0, Members.load(lambda, owner));
    }
    exact = exact.changeReturnType(handle.type().returnType());
    handle = handle.asType(exact.appendParameterTypes(call.type.lastParameterType()));

    Class<?> result = constants.methodType(method.descriptor()).returnType();
    return bind(method, convertingNumber(handle, lambda, target, result, call));
  }

  /** Turns a handle of the target into one of the lambda's method. */
  private static MethodHandle bind(MethodInfo method, MethodHandle handle) {
    Class<?> lambda = method.declaring().type();
    List<MethodHandle> captures = captures(lambda);
    MethodType called = new Constants(lambda).methodType(method.descriptor());
    MethodType wanted = called.erase().changeReturnType(called.returnType());
    for (int i = captures.size() - 1; i >= 0; i--) {
      wanted = wanted.insertParameterTypes(0, captures.get(i).type().returnType());
    }
    return feed(
        handle.asType(wanted.appendParameterTypes(handle.type().lastParameterType())), captures);
  }

  /** A lambda takes a primitive from any {@code Number}, where a handle would only widen a box. */
  private static MethodHandle convertingNumber(
      MethodHandle handle, Class<?> lambda, MethodInfo target, Class<?> wanted, Call call) {
    boolean isNumeric =
        wanted.isPrimitive()
            && wanted != void.class
            && wanted != boolean.class
            && wanted != char.class;
    if (!isNumeric
        || handle.type().returnType() != Object.class
        || target.descriptor().endsWith(")Ljava/lang/Character;")) {
      return handle;
    }
    MethodInsnNode unbox =
        new MethodInsnNode(
            Opcodes.INVOKEVIRTUAL,
            NUMBER,
            wanted.getName() + "Value",
            "()" + wanted.descriptorString(),
            false);
    MethodHandle conversion = Handles.of(call.within(lambda, unbox).link(true));
    return Handles.filterResult(
        handle.asType(handle.type().changeReturnType(Number.class)),
        conversion.asType(conversion.type().changeParameterType(0, Number.class)));
  }

  /** Turns (captures, arguments) into (lambda, arguments). */
  private static MethodHandle feed(MethodHandle handle, List<MethodHandle> captures) {
    MethodHandle fed = MethodHandles.dropArguments(handle, captures.size(), Object.class);
    for (int i = captures.size() - 1; i >= 0; i--) {
      fed = MethodHandles.foldArguments(fed, i, captures.get(i));
    }
    return fed;
  }

  /** Returns getters, from {@code Object}, for the captured values in order. */
  private static List<MethodHandle> captures(Class<?> lambda) {
    List<MethodHandle> getters = new ArrayList<>();
    for (Field field : lambda.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        try {
          MethodHandle getter = Classes.trustedLookup().unreflectGetter(field);
          getters.add(getter.asType(getter.type().erase()));
        } catch (IllegalAccessException e) {
          throw new IllegalStateException(e);
        }
      }
    }
    return getters;
  }
}
