package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jit.Hidden;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** The getters and setters of {@code Field}, as barriers. */
final class ReflectiveAccess implements Indirection {
  private final Class<?> caller;
  private final RealCall real;
  private final boolean writes;

  /** The primitive type that the method deals in, or {@code Object}. */
  private final Class<?> valueType;

  ReflectiveAccess(MethodInfo method, TrackedCall call) {
    caller = call.caller;
    real = new RealCall(method, call);
    writes = method.name().startsWith("set");
    valueType = writes ? call.type.parameterType(2) : call.type.returnType();
  }

  static boolean isAccessor(MethodInfo method) {
    return method.is(Opcodes.ACC_PUBLIC)
        && (method.name().startsWith("get") || method.name().startsWith("set"))
        && method.descriptor().startsWith("(" + Signatures.OBJECT);
  }

  /** Returns whether a final field may be set on an object that no other thread can have seen. */
  @SuppressWarnings("deprecation") // It is this very flag that allows the write.
  private static boolean isInitialising(
      Field reflected, FieldInfo field, Object holder, Transaction transaction) {
    Class<?> declaring = reflected.getDeclaringClass();
    return reflected.isAccessible()
        && !declaring.isRecord()
        && !declaring.isHidden()
        && transaction.fresh.isUnexposed(holder, field.shape());
  }

  @Override
  @Hidden
  public @Nullable Object run(@Nullable Object[] site, Transaction transaction) throws Throwable {
    Field reflected = (Field) Objects.requireNonNull(site[0]);
    Class<?> type = reflected.getType();
    FieldInfo field = BoxedFields.find(reflected.getDeclaringClass(), reflected.getName(), type);
    Object holder = field == null ? null : holder(reflected, site[1]);
    if (field == null || holder == null || !fits(type, site)) {
      return real.run(site, transaction);
    }
    if (field.isStatic()) {
      BoxedFields.initialise(field);
    }
    if (!writes) {
      return Boxes.convert(BoxedFields.read(field, holder, type, transaction), valueType);
    }
    if (field.isFinal() && !isInitialising(reflected, field, holder, transaction)) {
      // Twins read it with no barrier, so none may be running. The JDK knows whether to refuse.
      transaction.beforeEffect("a write to the final field " + field);
      BoxedFields.beforeWrite(field, holder, transaction);
      return real.run(site, transaction);
    }
    BoxedFields.write(field, holder, Boxes.convert(site[2], type), transaction);
    return null;
  }

  /** Returns null if the JDK would refuse the access. */
  private @Nullable Object holder(Field field, @Nullable Object given) {
    Class<?> declaring = field.getDeclaringClass();
    if (Modifier.isStatic(field.getModifiers())) {
      return Classes.mayReflect(caller, field, null) ? declaring : null;
    }
    return given != null
            && declaring.isInstance(given)
            && Classes.mayReflect(caller, field, given.getClass())
        ? given
        : null;
  }

  private boolean fits(Class<?> type, @Nullable Object[] site) {
    if (!valueType.isPrimitive()) {
      return !writes || Boxes.fits(site[2], type);
    }
    return writes ? Boxes.widens(valueType, type) : Boxes.widens(type, valueType);
  }
}
