package io.optimist.stm.internal.agent.confinement;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * What one method of a list does with nodes. A value is a node exactly where a node is declared,
 * and nodes are declared only by members that the list keeps to itself. So none is seen as an
 * {@code Object}, handed to other code, or taken from it.
 */
final class NodeFlow {
  private static final String LAMBDAS = "java/lang/invoke/LambdaMetafactory";

  final MethodInfo method;
  final MethodNode code;
  private final ListCode list;

  /** The writes to mutable fields of nodes, bar a constructor's to its own. */
  private final List<AbstractInsnNode> writes = new ArrayList<>();

  /** The instructions after which a constructor may have a node that it did not make. */
  private final List<AbstractInsnNode> imports = new ArrayList<>();

  private NodeFlow(ListCode list, MethodInfo method, MethodNode code) {
    this.list = list;
    this.method = method;
    this.code = code;
  }

  static NodeFlow of(ListCode list, MethodInfo method, MethodNode code) throws Exposure {
    if (list.mentionsNode(code.desc) && !list.isInternal(method)) {
      boolean returns = list.isNode(Type.getReturnType(code.desc));
      throw new Exposure(method + (returns ? " returns" : " takes") + " a node and is not private");
    }
    NodeFlow flow = new NodeFlow(list, method, code);
    @Nullable Frame<BasicValue>[] frames;
    try {
      frames =
          new Analyzer<>(new NodeValues(list))
              .analyze(Members.internalName(method.declaring().type()), code);
    } catch (AnalyzerException e) {
      throw new Exposure(method + " cannot be analysed");
    }
    for (int i = 0; i < frames.length; i++) {
      Frame<BasicValue> frame = frames[i];
      if (frame != null) {
        flow.check(code.instructions.get(i), frame);
      }
    }
    return flow;
  }

  /** Returns whether the method may write to a node that a search can reach. */
  boolean writesSharedNode() {
    for (AbstractInsnNode write : writes) {
      if (!hasOnlyNewNodesAt(write)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the call is a constructor's, of a setter on a node that it has made. */
  boolean onlyBuildsWith(MethodInsnNode call) {
    return isAccessorOfNode(call) && hasOnlyNewNodesAt(call);
  }

  private boolean hasOnlyNewNodesAt(AbstractInsnNode instruction) {
    if (!method.isConstructor() || list.mentionsNode(code.desc) || !code.tryCatchBlocks.isEmpty()) {
      return false;
    }
    Flow flow = new Flow(code.instructions);
    for (AbstractInsnNode source : imports) {
      if (flow.leads(source, instruction)) {
        return false;
      }
    }
    return true;
  }

  private void check(AbstractInsnNode instruction, Frame<BasicValue> frame) throws Exposure {
    int opcode = instruction.getOpcode();
    if (list.opensList(method, instruction)) {
      throw new Exposure(method + " uses the list from a class of nodes that is not private");
    }
    if (instruction instanceof FieldInsnNode access) {
      checkField(access, frame);
    } else if (instruction instanceof MethodInsnNode call) {
      checkCall(call, frame);
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      checkDynamic(call, frame);
    } else if (opcode == Opcodes.ARETURN) {
      require(Values.under(0, frame), list.isNode(Type.getReturnType(code.desc)), "returns a node");
    } else if (opcode == Opcodes.ATHROW) {
      require(Values.under(0, frame), false, "throws a node");
    } else if (opcode == Opcodes.AASTORE || opcode == Opcodes.AALOAD) {
      BasicValue array = Values.under(opcode == Opcodes.AASTORE ? 2 : 1, frame);
      require(array, NodeValues.isNode(array), "mixes nodes with other objects");
      if (opcode == Opcodes.AASTORE) {
        require(Values.under(0, frame), NodeValues.isNode(array), "stores a node in an array");
      }
    } else if (instruction instanceof TypeInsnNode cast
        && opcode == Opcodes.CHECKCAST
        && list.isNode(cast.desc)) {
      require(Values.under(0, frame), true, "mixes nodes with other objects");
    } else if (instruction instanceof LdcInsnNode load
        && load.cst instanceof Type type
        && list.isNode(type)) {
      throw new Exposure(method + " names the class of the nodes, as reflection does");
    }
  }

  private void checkField(FieldInsnNode access, Frame<BasicValue> frame) throws Exposure {
    int opcode = access.getOpcode();
    boolean stores = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
    boolean holdsNodes = list.isNode(Type.getType(access.desc));
    FieldInfo field = list.field(access);
    if (holdsNodes && field == null) {
      throw new Exposure(method + " shares nodes through " + access.name + ", of another class");
    }
    if (stores) {
      require(Values.under(0, frame), holdsNodes, "stores a node in " + access.name);
    }
    boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
    BasicValue holder = isStatic ? NodeValues.NULL : Values.under(stores ? 1 : 0, frame);
    boolean ofNode = !isStatic && list.isNode(access.owner);
    require(holder, ofNode, "mixes nodes with other objects");
    if (stores && ofNode && !(method.isConstructor() && NodeValues.THIS_NODE.equals(holder))) {
      writes.add(access);
    } else if (!stores && holdsNodes && !ofNode && !NodeValues.THIS.equals(holder)) {
      imports.add(access);
    }
  }

  private void checkCall(MethodInsnNode call, Frame<BasicValue> frame) throws Exposure {
    boolean ofObject = call.owner.equals("java/lang/Object") && call.name.equals("<init>");
    if (ofObject || Values.isNullCheck(call) || call.name.equals("$jacocoInit")) {
      return;
    }
    boolean isOwn = list.method(call.owner, call.name, call.desc) != null;
    if (!isOwn && list.mentionsNode(call.desc)) {
      throw new Exposure(method + " shares nodes with " + call.name + ", of another class");
    }
    String passes = "passes a node to " + call.name;
    Type[] parameters = checkArguments(call.desc, frame, passes);
    if (call.getOpcode() != Opcodes.INVOKESTATIC) {
      require(Values.under(parameters.length, frame), isOwn && list.isNode(call.owner), passes);
    }
    boolean mayGetThis = false;
    for (int i = 0; i < frame.getStackSize(); i++) {
      mayGetThis |= NodeValues.THIS.equals(frame.getStack(i));
    }
    boolean makesNode = call.name.equals("<init>") && list.isNode(call.owner);
    if (isOwn
        && !makesNode
        && !isAccessorOfNode(call)
        && (mayGetThis || list.mentionsNode(call.desc))) {
      imports.add(call);
    }
  }

  /**
   * A lambda may capture nodes for a body that is the list's own, and may not deal in any other.
   */
  private void checkDynamic(InvokeDynamicInsnNode call, Frame<BasicValue> frame) throws Exposure {
    if (method.declaring().type().isRecord()
        && call.bsm.getOwner().equals("java/lang/runtime/ObjectMethods")) {
      return; // These call only what the components inherit from Object.
    }
    boolean isOwn =
        call.bsm.getOwner().equals(LAMBDAS)
            && call.bsmArgs[1] instanceof Handle body
            && list.method(body.getOwner(), body.getName(), body.getDesc()) != null
            && (list.mentionsNode(call.desc)
                || !list.isNode(body.getOwner())
                || body.getTag() == Opcodes.H_INVOKESTATIC)
            && !list.isNode(Type.getReturnType(body.getDesc()))
            && body.getTag() != Opcodes.H_NEWINVOKESPECIAL;
    boolean dealsInNodes = !isOwn && list.mentionsNode(call.desc);
    for (Object argument : call.bsmArgs) {
      dealsInNodes |=
          argument instanceof Handle handle
              ? !isOwn && (list.isNode(handle.getOwner()) || list.mentionsNode(handle.getDesc()))
              : argument instanceof Type type && list.mentionsNode(type.getDescriptor());
    }
    if (dealsInNodes) {
      throw new Exposure(method + " passes a node to or from a lambda");
    }
    checkArguments(call.desc, frame, "passes a node to other code");
    imports.add(call);
  }

  private Type[] checkArguments(String descriptor, Frame<BasicValue> frame, String otherwise)
      throws Exposure {
    Type[] parameters = Type.getArgumentTypes(descriptor);
    for (int i = 0; i < parameters.length; i++) {
      require(
          Values.under(parameters.length - 1 - i, frame), list.isNode(parameters[i]), otherwise);
    }
    return parameters;
  }

  /** Such a method reaches no node but from those that it is given. */
  private boolean isAccessorOfNode(MethodInsnNode call) {
    MethodInfo callee =
        list.isNode(call.owner) ? list.method(call.owner, call.name, call.desc) : null;
    MethodInfo.Source source = callee == null || callee.isConstructor() ? null : callee.source();
    if (source == null) {
      return false;
    }
    for (AbstractInsnNode instruction : source.code.instructions) {
      if (instruction instanceof MethodInsnNode
          || instruction instanceof InvokeDynamicInsnNode
          || (instruction instanceof FieldInsnNode access
              && (access.getOpcode() == Opcodes.GETSTATIC || !list.isNode(access.owner)))) {
        return false;
      }
    }
    return true;
  }

  /** Requires a value to be a node or not to be one, as it is declared. */
  private void require(BasicValue value, boolean node, String leak) throws Exposure {
    if (NodeValues.EITHER.equals(value) || (!node && NodeValues.isNode(value))) {
      throw new Exposure(method + " " + leak);
    }
    if (node && !NodeValues.isNode(value) && !NodeValues.NULL.equals(value)) {
      throw new Exposure(method + " takes a node from other code");
    }
  }
}
