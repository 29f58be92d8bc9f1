package io.optimist.stm.internal.agent.bytecode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/** A method's control flow, leaving exceptions aside. */
public final class Flow {
  private final InsnList instructions;
  private final Map<AbstractInsnNode, List<Edge>> leaving = new HashMap<>();
  private final Map<AbstractInsnNode, List<Edge>> arriving = new HashMap<>();

  /** One way from an instruction to the next. There is one instance per edge. */
  public static final class Edge {
    public final AbstractInsnNode from;
    public final boolean isJump;
    public final AbstractInsnNode to;

    Edge(AbstractInsnNode from, AbstractInsnNode to, boolean isJump) {
      this.from = from;
      this.to = to;
      this.isJump = isJump;
    }
  }

  public Flow(InsnList instructions) {
    this.instructions = instructions;
    for (AbstractInsnNode from : instructions) {
      for (LabelNode target : targets(from)) {
        connect(new Edge(from, target, true));
      }
      if (fallsThrough(from) && from.getNext() != null) {
        connect(new Edge(from, from.getNext(), false));
      }
    }
  }

  public static boolean jumpsBack(AbstractInsnNode instruction, InsnList instructions) {
    for (LabelNode target : targets(instruction)) {
      if (instructions.indexOf(target) < instructions.indexOf(instruction)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the instructions that lie on some way from the start to a return. */
  public Set<AbstractInsnNode> towardsReturn() {
    int last = instructions.size() - 1;
    Set<AbstractInsnNode> returning = new HashSet<>();
    for (AbstractInsnNode instruction : instructions) {
      if (isReturn(instruction)) {
        returning.add(instruction);
        returning.addAll(reach(instruction, 0, last, false));
      }
    }
    Set<AbstractInsnNode> reached = reach(instructions.getFirst(), 0, last, true);
    reached.add(instructions.getFirst());
    returning.retainAll(reached);
    return returning;
  }

  /** Returns whether control can come to {@code to} after {@code from}. */
  public boolean leads(AbstractInsnNode from, AbstractInsnNode to) {
    return reach(from, 0, instructions.size() - 1, true).contains(to);
  }

  public static boolean isReturn(AbstractInsnNode instruction) {
    return instruction.getOpcode() >= Opcodes.IRETURN && instruction.getOpcode() <= Opcodes.RETURN;
  }

  public List<Edge> leaving(AbstractInsnNode instruction) {
    return leaving.getOrDefault(instruction, List.of());
  }

  public List<Edge> arriving(AbstractInsnNode instruction) {
    return arriving.getOrDefault(instruction, List.of());
  }

  /** Returns the instructions that lie on a cycle through {@code top}, up to its last back edge. */
  public Set<AbstractInsnNode> loopAt(LabelNode top) {
    int first = instructions.indexOf(top);
    int last = -1;
    for (Edge edge : arriving(top)) {
      last = Math.max(last, instructions.indexOf(edge.from));
    }
    Set<AbstractInsnNode> body = reach(top, first, last, true);
    body.retainAll(reach(top, first, last, false));
    return body;
  }

  private Set<AbstractInsnNode> reach(
      AbstractInsnNode start, int first, int last, boolean forward) {
    Set<AbstractInsnNode> reached = new HashSet<>();
    Deque<AbstractInsnNode> pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      AbstractInsnNode at = pending.pop();
      for (Edge edge : forward ? leaving(at) : arriving(at)) {
        AbstractInsnNode other = forward ? edge.to : edge.from;
        int index = instructions.indexOf(other);
        if (index >= first && index <= last && reached.add(other)) {
          pending.push(other);
        }
      }
    }
    return reached;
  }

  private void connect(Edge edge) {
    file(leaving, edge.from, edge);
    file(arriving, edge.to, edge);
  }

  private static void file(
      Map<AbstractInsnNode, List<Edge>> edges, AbstractInsnNode at, Edge edge) {
    List<Edge> list = edges.get(at);
    if (list == null) {
      list = new ArrayList<>(2);
      edges.put(at, list);
    }
    list.add(edge);
  }

  /** Returns where control can go next, exceptions aside. */
  public static List<AbstractInsnNode> successors(AbstractInsnNode instruction) {
    List<AbstractInsnNode> next = new ArrayList<>(targets(instruction));
    if (fallsThrough(instruction) && instruction.getNext() != null) {
      next.add(instruction.getNext());
    }
    return next;
  }

  public static List<LabelNode> targets(AbstractInsnNode instruction) {
    if (instruction instanceof JumpInsnNode jump) {
      return List.of(jump.label);
    }
    if (instruction instanceof TableSwitchInsnNode table) {
      return with(table.labels, table.dflt);
    }
    return instruction instanceof LookupSwitchInsnNode lookup
        ? with(lookup.labels, lookup.dflt)
        : List.of();
  }

  /** Has the first case of a switch that still takes such an edge go to another label. */
  public static void redirectCase(Edge edge, LabelNode label) {
    if (edge.from instanceof TableSwitchInsnNode table && !replace(table.labels, edge.to, label)) {
      table.dflt = label;
    }
    if (edge.from instanceof LookupSwitchInsnNode lookup
        && !replace(lookup.labels, edge.to, label)) {
      lookup.dflt = label;
    }
  }

  private static boolean replace(List<LabelNode> cases, AbstractInsnNode old, LabelNode label) {
    int index = cases.indexOf(old);
    if (index >= 0) {
      cases.set(index, label);
    }
    return index >= 0;
  }

  private static List<LabelNode> with(List<LabelNode> cases, LabelNode otherwise) {
    List<LabelNode> all = new ArrayList<>(cases);
    all.add(otherwise);
    return all;
  }

  private static boolean fallsThrough(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    // Between these two lie the switches and the returns.
    return opcode != Opcodes.ATHROW && (opcode < Opcodes.GOTO || opcode > Opcodes.RETURN);
  }
}
