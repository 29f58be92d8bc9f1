package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Rights;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.agent.twin.Site;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The bootstrap methods of generated code. In a twin, a site's name is a letter and an index. */
public final class Bootstraps {
  static final String LAMBDA_FACTORY = "java/lang/invoke/LambdaMetafactory";

  /** Their call sites touch no mutable state, once a twin has made strings of what it joins. */
  private static final Set<String> HARMLESS =
      Set.of(
          LAMBDA_FACTORY,
          "java/lang/invoke/StringConcatFactory",
          "java/lang/runtime/SwitchBootstraps");

  private Bootstraps() {}

  /** Links an atomic method to its twin. */
  public static CallSite enter(Lookup caller, String name, MethodType type) {
    StackRoom.forLinking();
    for (MethodInfo method : ClassInfo.of(caller.lookupClass()).methods()) {
      if (method.member().isAtomic() && method.member().siteName().equals(name)) {
        return EntrySite.of(method);
      }
    }
    throw new IllegalStateException(
        caller.lookupClass().getName()
            + " gained an atomic method when it was redefined. Restart the program");
  }

  /** The way in for class files too old for {@code invokedynamic}. */
  @Hidden
  public static @Nullable Object enterBoxed(Lookup caller, int method, @Nullable Object[] arguments)
      throws Throwable {
    MethodInfo atomic = ClassInfo.of(caller.lookupClass()).methods().get(method);
    return Objects.requireNonNull(Twins.of(atomic)).enter(arguments);
  }

  /** Resolves a woven class's dynamic constant to the value that its twins get. */
  public static @Nullable Object constant(Lookup caller, String name, Class<?> type, int index)
      throws Throwable {
    Class<?> host = caller.lookupClass();
    return new Constants(host).resolve(ClassInfo.of(host).constant(index));
  }

  /** Links a site in a twin. */
  public static CallSite link(Lookup caller, String name, MethodType type) throws Throwable {
    StackRoom.forLinking();
    Twin twin = Twin.in(caller.lookupClass());
    Class<?> host = twin.method().declaring().type();
    Site site = twin.site(Site.indexOf(name));
    AbstractInsnNode instruction = site.instruction;
    if (site.kind == Site.Kind.CLASS) {
      Class<?> needed = classNeededBy(instruction, host);
      return Initialising.site(needed, MethodHandles.constant(Object.class, needed));
    }
    if (instruction instanceof MethodInsnNode call) {
      CallSite linked = call(new Call(host, call), site.kind, twin.method());
      return Notices.ofRetry(call, twin.method(), Boundaries.ofSite(call, twin.method(), linked));
    }
    Constants constants = new Constants(host);
    if (instruction instanceof LdcInsnNode load) {
      return new ConstantCallSite(
          MethodHandles.constant(type.returnType(), constants.resolve(load.cst)));
    }
    return new ConstantCallSite(
        instruction instanceof InvokeDynamicInsnNode call
            ? dynamic(call, constants, type)
            : lateField((FieldInsnNode) instruction, constants, type));
  }

  private static CallSite call(Call call, Site.Kind kind, MethodInfo caller) {
    return switch (kind) {
      case CHAIN -> new ConstantCallSite(call.chain());
      case HARMLESS_SELF -> new ConstantCallSite(call.harmless());
      case BYPASS ->
          new ConstantCallSite(
              Handles.irrevocably(
                  Handles.bypassingEntry(call.original()), caller + ": it has no twin"));
      case REFUSAL -> new ConstantCallSite(call.tooLarge(caller));
      default -> call.link(kind == Site.Kind.CALL);
    };
  }

  private static Class<?> classNeededBy(AbstractInsnNode instruction, Class<?> host) {
    if (instruction instanceof FieldInsnNode access) {
      FieldInfo field =
          Members.resolveField(Members.load(host, access.owner), access.name, access.desc);
      return Objects.requireNonNull(field).declaring().type();
    }
    Class<?> created = Members.load(host, ((TypeInsnNode) instruction).desc);
    if (!Rights.mayName(host, created)) {
      throw new IllegalAccessError(
          "failed to access class " + created.getName() + " from class " + host.getName());
    }
    if (Modifier.isAbstract(created.getModifiers())) {
      throw new InstantiationError(created.getName());
    }
    return created;
  }

  private static MethodHandle dynamic(
      InvokeDynamicInsnNode call, Constants constants, MethodType type) throws Throwable {
    MethodType exact = constants.methodType(call.desc);
    String factory = call.bsm.getOwner();
    CallSite site;
    if (factory.equals(LAMBDA_FACTORY) && call.bsm.getName().equals("metafactory")) {
      // The commonest by far, and a direct call links several times faster.
      @Nullable Object[] arguments = constants.bootstrapArguments(call.name, exact, call.bsmArgs);
      site =
          LambdaMetafactory.metafactory(
              (Lookup) arguments[0],
              call.name,
              exact,
              (MethodType) arguments[3],
              (MethodHandle) arguments[4],
              (MethodType) arguments[5]);
    } else {
      site = (CallSite) constants.bootstrap(call.bsm, call.name, exact, call.bsmArgs);
    }
    MethodHandle target = Objects.requireNonNull(site).dynamicInvoker();
    return HARMLESS.contains(factory)
        ? Handles.ignoringTransaction(target, type)
        : Boundaries.ofDynamic(factory.replace('/', '.'), Indirections.following(target, type));
  }

  private static MethodHandle lateField(
      FieldInsnNode access, Constants constants, MethodType type) {
    int kind =
        switch (access.getOpcode()) {
          case Opcodes.GETFIELD -> Opcodes.H_GETFIELD;
          case Opcodes.PUTFIELD -> Opcodes.H_PUTFIELD;
          case Opcodes.GETSTATIC -> Opcodes.H_GETSTATIC;
          default -> Opcodes.H_PUTSTATIC;
        };
    MethodHandle accessor = constants.handle(kind, access.owner, access.name, access.desc);
    return Handles.irrevocably(
        Handles.ignoringTransaction(accessor, type),
        "the field " + access.owner + "." + access.name);
  }
}
