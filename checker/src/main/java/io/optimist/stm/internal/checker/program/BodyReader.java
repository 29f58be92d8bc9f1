package io.optimist.stm.internal.checker.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Replaces a method's stack and variables by links from each operand to its producers. */
final class BodyReader extends SourceInterpreter {
  private final Map<AbstractInsnNode, Integer> producers = new HashMap<>();
  private int parameters;

  private BodyReader() {
    super(Opcodes.ASM9);
  }

  static List<Instruction> read(MethodInfo method, MethodNode node) {
    try {
      return new BodyReader().read(method.owner().name(), node);
    } catch (AnalyzerException | RuntimeException e) {
      throw new UnreadableException(
          method.owner().source, "damaged class file: invalid code in " + node.name);
    }
  }

  private List<Instruction> read(String owner, MethodNode method) throws AnalyzerException {
    List<int[]> edges = new ArrayList<>();
    Frame<SourceValue>[] frames =
        new Analyzer<>(this) {
          @Override
          protected void newControlFlowEdge(int from, int to) {
            edges.add(new int[] {from, to});
          }
        }.analyze(owner, method);
    List<Instruction> body = new ArrayList<>();
    int[] next = new int[frames.length];
    int line = 0;
    for (int at = 0; at < frames.length; at++) {
      AbstractInsnNode node = method.instructions.get(at);
      line = node instanceof LineNumberNode number ? number.line : line;
      next[at] = body.size();
      if (frames[at] != null && operandCount(node) >= 0) {
        producers.put(node, body.size());
        body.add(new Instruction(node, body.size(), line));
      }
    }
    for (int[] edge : edges) {
      Integer from = producers.get(method.instructions.get(edge[0]));
      if (from != null) {
        body.get(from).successors.add(next[edge[1]]);
      }
    }
    for (Instruction instruction : body) {
      link(instruction, frames[method.instructions.indexOf(instruction.node)]);
      for (int target : instruction.successors) {
        for (int at = target; at <= instruction.index; at++) {
          body.get(at).inLoop = true;
        }
      }
    }
    return body;
  }

  private void link(Instruction instruction, Frame<SourceValue> frame) {
    for (int at = frame.getStackSize() - operandCount(instruction.node);
        at < frame.getStackSize();
        at++) {
      instruction.operands.add(
          frame.getStack(at).insns.stream()
              .filter(producers::containsKey)
              .mapToInt(producers::get)
              .sorted()
              .toArray());
    }
  }

  /** Returns how many operands matter, or -1 if the instruction does not. */
  private static int operandCount(AbstractInsnNode node) {
    int opcode = node.getOpcode();
    if (node instanceof MethodInsnNode call) {
      return Type.getArgumentCount(call.desc) + (opcode == Opcodes.INVOKESTATIC ? 0 : 1);
    } else if (node instanceof InvokeDynamicInsnNode site) {
      return Type.getArgumentCount(site.desc);
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      return 2;
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      return 3;
    }
    return switch (opcode) {
      case Opcodes.PUTFIELD -> 2;
      case Opcodes.GETFIELD,
          Opcodes.PUTSTATIC,
          Opcodes.CHECKCAST,
          Opcodes.ARETURN,
          Opcodes.MONITORENTER ->
          1;
      case Opcodes.GETSTATIC,
          Opcodes.NEW,
          Opcodes.NEWARRAY,
          Opcodes.ANEWARRAY,
          Opcodes.MULTIANEWARRAY,
          Opcodes.MONITOREXIT,
          Opcodes.ATHROW,
          Opcodes.IFNULL,
          Opcodes.IFNONNULL ->
          0;
      default -> opcode >= Opcodes.IFEQ && opcode <= Opcodes.RETURN ? 0 : -1;
    };
  }

  @Override
  public SourceValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
    AbstractInsnNode parameter = new LabelNode();
    producers.put(parameter, ~parameters++);
    return new SourceValue(type.getSize(), parameter);
  }

  @Override
  public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
    return value;
  }
}
