package io.optimist.stm.internal.agent.search;

import io.optimist.stm.internal.agent.bytecode.Flow;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.barrier.Searches;
import io.optimist.stm.internal.runtime.search.SearchStrategy;
import io.optimist.stm.internal.runtime.setup.Setup;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds a method's loops, and keeps those that {@link Recogniser} accepts. */
public final class SearchLoops {
  private static final int LONGEST_BODY = 200;

  private SearchLoops() {}

  /**
   * Returns the loops that keep a window or a path: none in the JDK or in a strict method. If there
   * is an observer, {@code code} is made to start by telling it of the loops refused.
   */
  public static List<SearchLoop> in(MethodInfo method, MethodNode code) {
    return find(method, code, !SearchStrategy.CURRENT.relaxes());
  }

  /** Returns the same loops for an unlogged attempt, which keeps a window under every policy. */
  public static List<SearchLoop> forUnloggedAttempt(MethodInfo method, MethodNode code) {
    return find(method, code, false);
  }

  private static List<SearchLoop> find(MethodInfo method, MethodNode code, boolean keepsPath) {
    if (!SearchStrategy.CURRENT.recognisesLoops() || method.declaring().isPlatform()) {
      return List.of();
    }
    Set<LabelNode> tops = new LinkedHashSet<>();
    for (AbstractInsnNode instruction : code.instructions) {
      if (instruction instanceof JumpInsnNode jump && Flow.jumpsBack(jump, code.instructions)) {
        tops.add(jump.label);
      }
    }
    if (tops.isEmpty()) {
      return List.of();
    }
    Class<?> host = method.declaring().type();
    Flow flow = new Flow(code.instructions);
    List<SearchLoop> loops = new ArrayList<>();
    InsnList notices = new InsnList();
    for (LabelNode top : tops) {
      Set<AbstractInsnNode> body = flow.loopAt(top);
      String place = "the loop in " + method + lineOf(top.getNext());
      try {
        if (method.member().isStrict()) {
          throw new NotASearch("its method is strict");
        }
        if (body.size() > LONGEST_BODY) {
          throw new NotASearch("it is too long");
        }
        loops.add(new Recogniser(flow, code, body, host, place).recognise(keepsPath));
      } catch (NotASearch refusal) {
        if (Setup.OBSERVED
            && SearchStrategy.CURRENT.relaxes()
            && followsLinks(ownPart(top, tops, flow), host)) {
          notices.add(new LdcInsnNode(place + ": " + explain(refusal, top)));
          notices.add(
              new MethodInsnNode(
                  Opcodes.INVOKESTATIC,
                  Type.getInternalName(Searches.class),
                  "refused",
                  "(Ljava/lang/String;)V"));
        }
      }
    }
    code.instructions.insert(notices);
    return loops;
  }

  private static String explain(NotASearch refusal, LabelNode top) {
    String line = lineOf(top.getNext());
    String culpritLine = lineOf(refusal.culprit);
    return refusal.getMessage()
        + (refusal.helper == null ? "" : ", in " + refusal.helper)
        + (culpritLine.equals(line) || culpritLine.isEmpty()
            ? ""
            : (refusal.helper == null ? "," : ", called") + culpritLine);
  }

  private static String lineOf(@Nullable AbstractInsnNode instruction) {
    AbstractInsnNode node = instruction;
    while (node != null && !(node instanceof LineNumberNode)) {
      node = node.getPrevious();
    }
    return node instanceof LineNumberNode number ? " at line " + number.line : "";
  }

  /** Returns a loop without those inside it, which answer for themselves. */
  private static Set<AbstractInsnNode> ownPart(LabelNode top, Set<LabelNode> tops, Flow flow) {
    Set<AbstractInsnNode> own = flow.loopAt(top);
    for (LabelNode other : tops) {
      if (other != top && own.contains(other)) {
        own.removeAll(flow.loopAt(other));
      }
    }
    return own;
  }

  private static boolean followsLinks(Set<AbstractInsnNode> body, Class<?> host) {
    boolean readsLink = false;
    boolean movesCursor = false;
    for (AbstractInsnNode instruction : body) {
      NodeRead read = NodeRead.of(instruction, host);
      readsLink |= (read != null && read.role != NodeRead.Role.KEY) || mapsNodeToNode(instruction);
      movesCursor |= instruction.getOpcode() == Opcodes.ASTORE;
    }
    return readsLink && movesCursor;
  }

  /** Returns whether it is a call that returns the class of its receiver or of an argument. */
  private static boolean mapsNodeToNode(AbstractInsnNode instruction) {
    if (!(instruction instanceof MethodInsnNode call)) {
      return false;
    }
    Type result = Type.getReturnType(call.desc);
    return result.getSort() == Type.OBJECT
        && !result.getInternalName().startsWith("java/")
        && (result.getInternalName().equals(call.owner)
            || List.of(Type.getArgumentTypes(call.desc)).contains(result));
  }
}
