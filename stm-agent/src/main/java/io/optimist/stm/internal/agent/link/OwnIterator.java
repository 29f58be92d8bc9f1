package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Origins;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Treatment;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.barrier.Instances;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.ForceInline;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Stands for an iterator that was made for a loop which only steps it. The loop cannot know that of
 * a call's result, so the site that makes the iterator wraps it, and the sites that step it unwrap
 * it and vouch for it. No other code sees the wrapper.
 *
 * <p>If the iterator's own code does not pass it on either, nothing will ever ask who made it. It
 * then gets no record, and the JIT can remove it.
 */
final class OwnIterator {
  private final Object real;

  @ForceInline
  private OwnIterator(Object real) {
    this.real = real;
  }

  /** Returns whether the iterators of a class may be wrapped. A library's calls need a subject. */
  static boolean suits(Class<?> type) {
    Owner owner = Catalogue.ownerOf(type);
    return owner == Owner.PLATFORM || owner == Owner.APPLICATION;
  }

  /** Returns what a creation runs, given the twin of its constructor. */
  static MethodHandle creating(MethodInfo constructor, MethodHandle twin) {
    MethodHandle making = twin;
    if (constructor.declaring().layout() == Instances.IS_HASHED && keepsToItself(constructor)) {
      MethodHandle allocate =
          Handles.findStatic(
              OwnIterator.class, "allocate", Object.class, Class.class, Object.class);
      making =
          MethodHandles.filterArguments(twin, 0, allocate.bindTo(constructor.declaring().type()));
    }
    return MethodHandles.filterReturnValue(making, find("wrap"));
  }

  /** Returns what a step of the wrapper runs, given that of the iterator. */
  static MethodHandle stepping(MethodHandle step) {
    return MethodHandles.filterArguments(step, 0, find("unwrap"));
  }

  @ForceInline
  @Hidden
  static Object allocate(Class<?> type, @Nullable Object placeholder)
      throws InstantiationException {
    return Memory.allocate(type);
  }

  @ForceInline
  static Object wrap(Object iterator) {
    return new OwnIterator(iterator);
  }

  @ForceInline
  static Object unwrap(Object wrapper) {
    return ((OwnIterator) wrapper).real;
  }

  private static MethodHandle find(String name) {
    return Handles.findStatic(OwnIterator.class, name, Object.class, Object.class);
  }

  /** Looks through all the code that making and stepping the object runs on it. */
  private static boolean keepsToItself(MethodInfo constructor) {
    Class<?> type = constructor.declaring().type();
    Set<MethodInfo> seen = new HashSet<>();
    return keepsToItself(constructor, type, seen)
        && keepsToItself(select(type, "hasNext", "()Z"), type, seen)
        && keepsToItself(select(type, "next", "()Ljava/lang/Object;"), type, seen);
  }

  private static boolean keepsToItself(
      @Nullable MethodInfo method, Class<?> type, Set<MethodInfo> seen) {
    if (method == null) {
      return false;
    }
    if (!seen.add(method)
        || (method.isConstructor() && method.declaring().type() == Object.class)) {
      return true;
    }
    MethodInfo.Source source = isPlainCode(method) ? method.source() : null;
    Set<AbstractInsnNode> uses = source == null ? null : Origins.usesOfSelf(source.code);
    if (uses == null) {
      return false;
    }
    Class<?> host = method.declaring().type();
    for (AbstractInsnNode use : uses) {
      boolean keeps =
          use instanceof MethodInsnNode call
              ? keepsToItself(callee(call, host, type), type, seen)
              : use instanceof FieldInsnNode access && isPlainField(access, host);
      if (!keeps) {
        return false;
      }
    }
    return true;
  }

  /** Any other treatment, and a monitor, asks whether the attempt has made the receiver. */
  private static boolean isPlainCode(MethodInfo method) {
    return method.declaring().isPlatform()
        && Catalogue.ownerOf(method.declaring().type()) == Owner.PLATFORM
        && Catalogue.treatment(method) == Treatment.TRACKED
        && !method.is(Opcodes.ACC_SYNCHRONIZED);
  }

  private static boolean isPlainField(FieldInsnNode access, Class<?> host) {
    FieldInfo field =
        Members.resolveField(Members.tryLoad(host, access.owner), access.name, access.desc);
    return field != null && !field.isVolatile();
  }

  private static @Nullable MethodInfo callee(MethodInsnNode call, Class<?> host, Class<?> type) {
    MethodInfo named = Members.resolveMethod(Members.load(host, call.owner), call.name, call.desc);
    return named == null || call.getOpcode() == Opcodes.INVOKESPECIAL || named.cannotBeOverridden()
        ? named
        : Members.select(type, named);
  }

  private static @Nullable MethodInfo select(Class<?> type, String name, String descriptor) {
    MethodInfo named = Members.resolveMethod(Iterator.class, name, descriptor);
    return named == null ? null : Members.select(type, named);
  }
}
