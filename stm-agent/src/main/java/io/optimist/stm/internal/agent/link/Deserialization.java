package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.catalogue.Treatment;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.agent.model.Reflection;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.abort.Signal;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.io.ObjectStreamClass;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * How an object stream makes an object: it allocates one class, and runs the constructor of a
 * superclass on it. The JDK generates code for that, which has no twin.
 */
final class Deserialization implements Indirection {
  private static final long CONSTRUCTOR = Memory.fieldOffset(ObjectStreamClass.class, "cons");

  private final RealCall real;

  Deserialization(MethodInfo method, TrackedCall call) {
    real = new RealCall(method, call);
  }

  @Override
  @Hidden
  public @Nullable Object run(@Nullable Object[] site, Transaction transaction) throws Throwable {
    ObjectStreamClass description = (ObjectStreamClass) Objects.requireNonNull(site[0]);
    Class<?> type = description.forClass();
    StackRoom.require();
    if (!(Memory.getReference(description, CONSTRUCTOR) instanceof Constructor<?> constructor)
        || Modifier.isAbstract(type.getModifiers())
        || Call.hasFinalizer(type)
        || !isTracked(constructor.getDeclaringClass())) {
      return real.run(site, transaction);
    }
    Object object = Reflection.allocateInstance(null, type, transaction);
    Class<?> parent = constructor.getDeclaringClass();
    if (parent == Object.class) {
      return object;
    }
    var call =
        new MethodInsnNode(Opcodes.INVOKESPECIAL, Type.getInternalName(parent), "<init>", "()V");
    MethodHandle twin = new TrackedCall(type, call).chain();
    try {
      return (Object) twin.invokeExact(object, transaction);
    } catch (Signal conflict) {
      throw conflict;
    } catch (Throwable thrown) {
      transaction.nesting.settle();
      throw new InvocationTargetException(thrown);
    }
  }

  private static boolean isTracked(Class<?> parent) {
    MethodInfo constructor = ClassInfo.of(parent).method("<init>", "()V");
    return parent == Object.class
        || (constructor != null
            && Catalogue.treatment(constructor) == Treatment.TRACKED
            && Twins.of(constructor) != null);
  }
}
