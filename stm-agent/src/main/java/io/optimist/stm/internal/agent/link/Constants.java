package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jdk.Classes;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Resolves a class's symbolic constants as the JVM would, with its rights and its errors. */
final class Constants {
  private final Class<?> host;

  Constants(Class<?> host) {
    this.host = host;
  }

  @Nullable Object resolve(Object constant) throws Throwable {
    if (constant instanceof Type type) {
      return type.getSort() == Type.METHOD
          ? methodType(type.getDescriptor())
          : Members.load(host, type.getInternalName());
    }
    if (constant instanceof Handle handle) {
      return handle(handle.getTag(), handle.getOwner(), handle.getName(), handle.getDesc());
    }
    if (constant instanceof ConstantDynamic dynamic) {
      return DynamicConstants.valueOf(dynamic, host);
    }
    return constant;
  }

  /** Returns what a bootstrap method would be called with. */
  @Nullable Object[] bootstrapArguments(String name, Object type, Object[] constants)
      throws Throwable {
    @Nullable Object[] arguments = new Object[3 + constants.length];
    arguments[0] = Classes.lookupIn(host);
    arguments[1] = name;
    arguments[2] = type;
    for (int i = 0; i < constants.length; i++) {
      arguments[3 + i] = resolve(constants[i]);
    }
    return arguments;
  }

  @Nullable Object bootstrap(Handle method, String name, Object type, Object[] constants)
      throws Throwable {
    return handle(method.getTag(), method.getOwner(), method.getName(), method.getDesc())
        .invokeWithArguments(bootstrapArguments(name, type, constants));
  }

  MethodType methodType(String descriptor) {
    Type[] parameters = Type.getArgumentTypes(descriptor);
    Class<?>[] classes = new Class<?>[parameters.length];
    for (int i = 0; i < classes.length; i++) {
      classes[i] = type(parameters[i]);
    }
    return MethodType.methodType(type(Type.getReturnType(descriptor)), classes);
  }

  /** Returns a handle of the given {@code H_} kind. */
  MethodHandle handle(int kind, String ownerName, String name, String descriptor) {
    Lookup lookup = Classes.lookupIn(host);
    Class<?> owner = Members.load(host, ownerName);
    try {
      return switch (kind) {
        case Opcodes.H_GETFIELD -> lookup.findGetter(owner, name, fieldType(descriptor));
        case Opcodes.H_GETSTATIC -> lookup.findStaticGetter(owner, name, fieldType(descriptor));
        case Opcodes.H_PUTFIELD -> lookup.findSetter(owner, name, fieldType(descriptor));
        case Opcodes.H_PUTSTATIC -> lookup.findStaticSetter(owner, name, fieldType(descriptor));
        case Opcodes.H_INVOKESTATIC -> lookup.findStatic(owner, name, methodType(descriptor));
        case Opcodes.H_INVOKESPECIAL ->
            lookup.findSpecial(owner, name, methodType(descriptor), host);
        case Opcodes.H_NEWINVOKESPECIAL -> lookup.findConstructor(owner, methodType(descriptor));
        default -> lookup.findVirtual(owner, name, methodType(descriptor));
      };
    } catch (ReflectiveOperationException e) {
      throw asLinkageError(e);
    } catch (InternalError e) {
      if (!host.getPackageName().equals(MethodHandle.class.getPackageName())) {
        throw e;
      }
      // The JDK binds no caller-sensitive method to a class of that package. This one has its
      // rights.
      return new Constants(Void.class).handle(kind, ownerName, name, descriptor);
    }
  }

  Class<?> fieldType(String descriptor) {
    return type(Type.getType(descriptor));
  }

  private Class<?> type(Type type) {
    return type.getSort() >= Type.ARRAY
        ? Members.loadByName(host, type.getInternalName())
        : MethodType.fromMethodDescriptorString("()" + type, null).returnType();
  }

  private static LinkageError asLinkageError(ReflectiveOperationException failure) {
    if (failure.getCause() instanceof LinkageError error) {
      return error;
    }
    String message = failure.getMessage();
    if (failure instanceof NoSuchFieldException) {
      return new NoSuchFieldError(message);
    }
    return failure instanceof NoSuchMethodException
        ? new NoSuchMethodError(message)
        : new IllegalAccessError(message);
  }
}
