package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Rights;
import io.optimist.stm.internal.agent.define.CallPath;
import io.optimist.stm.internal.agent.define.LightTwin;
import io.optimist.stm.internal.agent.define.StackRoom;
import io.optimist.stm.internal.agent.define.Twin;
import io.optimist.stm.internal.agent.define.Twins;
import io.optimist.stm.internal.agent.twin.Site;
import io.optimist.stm.internal.jit.Hidden;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.Objects;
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
      CallPath path = new CallPath(twin.path(), type);
      CallSite linked = call(new TrackedCall(host, call).at(site, path), site.kind, twin.method());
      return path.inlinable(
          Notices.ofRetry(call, twin.method(), Boundaries.ofSite(call, twin.method(), linked)));
    }
    Constants constants = new Constants(host);
    if (instruction instanceof LdcInsnNode load) {
      return new ConstantCallSite(
          MethodHandles.constant(type.returnType(), constants.resolve(load.cst)));
    }
    return new ConstantCallSite(
        instruction instanceof InvokeDynamicInsnNode call
            ? dynamic(call, site, twin.method(), type)
            : lateField((FieldInsnNode) instruction, constants, type));
  }

  /** Gives a site in a light twin a target that has it linked, once the attempt is over. */
  public static CallSite linkLight(Lookup caller, String name, MethodType type) {
    StackRoom.forLinking();
    LightTwin twin = LightTwin.in(caller.lookupClass());
    CallPath path = new CallPath(twin.path(), type);
    return path.inlinable(
        new LightSite(twin.method(), twin.site(Site.indexOf(name)), type, path).callSite);
  }

  private static CallSite call(TrackedCall call, Site.Kind kind, MethodInfo caller) {
    return switch (kind) {
      case CHAIN -> new ConstantCallSite(call.chain());
      case LOCAL -> new ConstantCallSite(call.original());
      case HARMLESS_SELF -> new ConstantCallSite(call.harmless());
      case BYPASS ->
          new ConstantCallSite(
              Handles.irrevocably(
                  Handles.bypassingEntry(call.original()), caller + ": it has no twin"));
      case REFUSAL -> new ConstantCallSite(call.tooLarge(caller));
      default -> call.link(kind == Site.Kind.CALL);
    };
  }

  static Class<?> classNeededBy(AbstractInsnNode instruction, Class<?> host) {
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
      InvokeDynamicInsnNode call, Site site, MethodInfo caller, MethodType type) throws Throwable {
    MethodHandle target = DynamicCalls.link(call, site.ordinal, caller);
    return DynamicCalls.isHarmless(call)
        ? Handles.ignoringTransaction(target, type)
        : Boundaries.ofDynamic(
            call.bsm.getOwner().replace('/', '.'), Indirections.following(target, type));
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
