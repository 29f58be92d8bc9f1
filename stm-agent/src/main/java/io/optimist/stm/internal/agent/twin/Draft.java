package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Freshness;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.TwinNames;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.BasicValue;

/** A twin while it is being rewritten: what the rewriters share. */
public final class Draft {
  private static final Handle BOOTSTRAP = Signatures.bootstrap("link");
  private static final Handle LIGHT_BOOTSTRAP = Signatures.bootstrap("linkLight");

  public final MethodInfo method;
  public final Class<?> host;
  public final MethodNode code;
  public final List<Site> sites = new ArrayList<>();

  /** The methods that parts of a large twin have moved into. */
  public final List<MethodNode> helpers = new ArrayList<>();

  /** The barriers for ranges, and the accesses to elements that they cover. */
  final Set<AbstractInsnNode> covered = new HashSet<>();

  /** What makes or uses the arrays and builders that never leave the method. */
  Set<AbstractInsnNode> local = Set.of();

  /** Whether the caller does nothing with the result but step it. */
  final boolean resultIsStepped;

  /** The calls whose iterator is only stepped. */
  Set<AbstractInsnNode> steppedIterators = Set.of();

  /** Whether all that a light twin returns is fresh. */
  public boolean returnsFresh;

  /** Null unless the method is too large for an ordinary twin. */
  @Nullable Outliner outliner;

  final boolean isLight;

  final Freshness freshness;

  /** The original's {@code invokedynamic} instructions, in order. */
  private final List<AbstractInsnNode> dynamicCalls = new ArrayList<>();

  /** The local variable that holds the transaction, or a light twin's token. */
  final int transaction;

  /** The local variable that holds the calling class, if the method asks for it. */
  int caller = -1;

  /** What runs before the original's first instruction. */
  final Code prologue = new Code();

  /** The constructors that this one runs on its own object, each of which needs a twin too. */
  public final List<MethodInsnNode> chainedConstructors = new ArrayList<>();

  Draft(MethodInfo method, MethodNode code, boolean isLight, int freshArguments) {
    this.freshness =
        new Freshness(
            Members.internalName(method.declaring().type()), code, freshArguments, isLight);
    this.isLight = isLight;
    this.resultIsStepped = (freshArguments & Freshness.RESULT_IS_STEPPED) != 0;
    this.method = method;
    this.host = method.declaring().type();
    this.code = code;
    this.transaction = newLocal(isLight ? 2 : 1);
    for (AbstractInsnNode instruction : code.instructions) {
      if (instruction instanceof InvokeDynamicInsnNode) {
        dynamicCalls.add(instruction);
      }
    }
  }

  /** Pushes what twins of this kind take as their last argument. */
  Code pushContext(Code to) {
    return to.local(isLight ? Opcodes.LLOAD : Opcodes.ALOAD, transaction);
  }

  String descriptorOfTwin(String name, String descriptor, boolean hasReceiver) {
    return isLight
        ? Signatures.lightTwin(name, descriptor, hasReceiver)
        : Signatures.twin(name, descriptor, hasReceiver);
  }

  /** Puts the prologue in place and gives the code a twin's name and signature. */
  void becomeStatic(String descriptor) {
    code.instructions.insert(prologue.instructions());
    code.desc = descriptor;
    code.name = TwinNames.ofMethod(method.name());
    code.access = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
    code.parameters = null;
    code.attrs = null;
    code.visibleAnnotations = null;
    code.invisibleAnnotations = null;
    code.visibleTypeAnnotations = null;
    code.invisibleTypeAnnotations = null;
    code.visibleParameterAnnotations = null;
    code.invisibleParameterAnnotations = null;
    code.visibleLocalVariableAnnotations = null;
    code.invisibleLocalVariableAnnotations = null;
  }

  public boolean asksForCaller() {
    return caller >= 0;
  }

  /** Returns whether the program's code catches an exception, rather than passing it on. */
  public boolean mayKeepException() {
    for (TryCatchBlockNode block : code.tryCatchBlocks) {
      if (block.type != null && !method.declaring().isPlatform()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the object is one that this very invocation makes. */
  boolean isMadeHere(BasicValue holder) {
    return Values.MADE.equals(holder) || (Values.SELF.equals(holder) && method.isConstructor());
  }

  /**
   * Returns whether the field needs no barrier in that object. Once an object has been passed on,
   * code outside may have it and watch its volatile fields.
   */
  boolean isFresh(BasicValue holder, FieldInfo field) {
    return field.isVolatile() ? isMadeHere(holder) : freshness.isFresh(holder);
  }

  /** Returns the host as its own instructions name it. */
  Type hostType() {
    return Type.getObjectType(Members.internalName(host));
  }

  int newLocal(int size) {
    code.maxLocals += size;
    return code.maxLocals - size;
  }

  InvokeDynamicInsnNode site(Site.Kind kind, AbstractInsnNode original, String descriptor) {
    sites.add(new Site(kind, original, dynamicCalls.indexOf(original)));
    return new InvokeDynamicInsnNode(
        "s" + (sites.size() - 1), descriptor, isLight ? LIGHT_BOOTSTRAP : BOOTSTRAP);
  }

  /** Returns the class of a field's values if the twin can name it, or else {@code Object}. */
  Type typeOfValues(FieldInfo field) {
    Type declared = Type.getType(field.descriptor());
    Class<?> declaring = field.declaring().type();
    Class<?> type =
        declared.getSort() == Type.OBJECT
                && !declaring.isHidden()
                && !host.isHidden()
                && declaring.getClassLoader() == host.getClassLoader()
                && Members.maySharePackage(host, declared.getInternalName())
            ? Members.tryLoad(declaring, declared.getInternalName())
            : null;
    // The JVM does not check that a field of an interface type holds such a value.
    return type != null && !type.isInterface() && type.getClassLoader() == host.getClassLoader()
        ? declared
        : Type.getType(Object.class);
  }

  /** Takes code with the same effect on the stack, and returns it or a shorter equivalent. */
  Code shortened(AbstractInsnNode original, Code replacement) {
    return outliner == null ? replacement : outliner.outline(original, replacement);
  }

  void replace(AbstractInsnNode original, Code replacement) {
    insertBefore(original, replacement);
    code.instructions.remove(original);
  }

  void insertBefore(AbstractInsnNode place, Code inserted) {
    code.instructions.insertBefore(place, inserted.instructions());
  }

  void insertAfter(AbstractInsnNode place, Code inserted) {
    code.instructions.insert(place, inserted.instructions());
  }

  /** Keeps the code between the edge's ends, so that the same handlers cover it. */
  void insertOn(Flow.Edge edge, Code code) {
    if (!edge.isJump) {
      insertAfter(edge.from, code);
    } else if (edge.from.getOpcode() == Opcodes.GOTO) {
      insertBefore(edge.from, code);
    } else if (!(edge.from instanceof JumpInsnNode branch)) {
      LabelNode detour = new LabelNode();
      Flow.redirectCase(edge, detour);
      insertAfter(edge.from, code.jump(Opcodes.GOTO, (LabelNode) edge.to));
      insertAfter(edge.from, new Code().add(detour));
    } else {
      LabelNode detour = new LabelNode();
      LabelNode past = new LabelNode();
      code.jump(Opcodes.GOTO, branch.label).add(past);
      branch.label = detour;
      insertAfter(branch, code);
      insertAfter(branch, new Code().jump(Opcodes.GOTO, past).add(detour));
    }
  }
}
