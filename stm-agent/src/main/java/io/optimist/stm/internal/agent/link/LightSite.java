package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.define.CallPath;
import io.optimist.stm.internal.agent.twin.Site;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** A site in a light twin. Until it is linked it ends each attempt that reaches it. */
final class LightSite {
  private static final MethodHandle MISS =
      Handles.findStatic(LightSite.class, "miss", void.class, LightSite.class);

  final MutableCallSite callSite;

  private final MethodInfo caller;
  private final Site site;
  private final CallPath path;

  LightSite(MethodInfo caller, Site site, MethodType type, CallPath path) {

    this.path = path;
    this.caller = caller;
    this.site = site;
    callSite = new MutableCallSite(Handles.throwing(type, MISS.bindTo(this)));
  }

  @SuppressWarnings("DoNotCallSuggester") // Only handles call it.
  static void miss(LightSite site) {
    throw new PendingLink() {
      private static final long serialVersionUID = 1;

      @Override
      void tryToLink() throws Throwable {
        CallSite linked = site.link();
        if (linked != site.callSite) {
          site.callSite.setTarget(Handles.of(linked));
        }
      }
    };
  }

  private CallSite link() throws Throwable {
    Class<?> host = caller.declaring().type();
    AbstractInsnNode instruction = site.instruction;
    if (site.kind == Site.Kind.CLASS) {
      return constant(PendingLink.requireInitialised(Bootstraps.classNeededBy(instruction, host)));
    }
    if (instruction instanceof MethodInsnNode method) {
      LightCall call = new LightCall(host, method, callSite, site.freshArguments);
      call.path = path;
      return switch (site.kind) {
        case CHAIN -> new ConstantCallSite(call.chain());
        case LOCAL -> new ConstantCallSite(LightCall.validating(call.original()));
        case HARMLESS_SELF -> new ConstantCallSite(call.harmless(caller));
        default -> call.link(site.kind == Site.Kind.CALL);
      };
    }
    if (instruction instanceof InvokeDynamicInsnNode call && DynamicCalls.isHarmless(call)) {
      return new ConstantCallSite(dynamic(call));
    }
    // The bootstrap method of any other dynamic constant is the user's code.
    return instruction instanceof LdcInsnNode load
            && (load.cst instanceof Handle || Values.isProbes(load))
        ? constant(new Constants(host).resolve(load.cst))
        : new ConstantCallSite(LightCall.refusal(callSite.type()));
  }

  /**
   * Making a lambda's class may initialise its interface, and joining texts may take much memory.
   */
  private MethodHandle dynamic(InvokeDynamicInsnNode call) throws Throwable {
    boolean isLambda = call.bsm.getOwner().equals(DynamicCalls.LAMBDA_FACTORY);
    if (isLambda && !DynamicCalls.isLinked(site.ordinal, caller)) {
      Class<?> face =
          Members.load(caller.declaring().type(), Type.getReturnType(call.desc).getInternalName());
      if (!ClassFiles.isPlatform(face.getClassLoader())) {
        PendingLink.requireInitialised(face);
      }
    }
    MethodHandle target =
        Handles.ignoringTransaction(DynamicCalls.link(call, site.ordinal, caller), callSite.type());
    return isLambda ? target : LightCall.validating(target);
  }

  private CallSite constant(@Nullable Object value) {
    return new ConstantCallSite(MethodHandles.constant(callSite.type().returnType(), value));
  }
}
