package io.optimist.stm.internal.agent.bytecode;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Works out, for a light twin, which references are <em>fresh</em>: a write through one needs no
 * undo entry. That holds for an object that the attempt has made, wherever it has escaped to since,
 * because a fast attempt is undone whole and so takes back every store that led to the object. It
 * also holds for one whose fields have all been saved.
 *
 * <p>A reference is fresh if this invocation made the object, if the caller vouches for the
 * argument, or if it is the result of a call for which {@link #expectsFreshResult} says so. Whoever
 * links such a call has to make that true. Nothing that is loaded from a field or an element is
 * fresh.
 */
public final class Freshness extends Values {
  /** A fresh object or array, or null. */
  private static final BasicValue VOUCHED = tagged("vouched");

  /** Each combination of fresh arguments is a twin of its own, so later ones do not count. */
  private static final int MOST_ARGUMENTS = 6;

  /** These are made to be changed by their caller and dropped. */
  private static final List<String> CURSORS =
      List.of(
          "Ljava/util/Iterator;",
          "Ljava/util/ListIterator;",
          "Ljava/util/PrimitiveIterator",
          "Ljava/util/Spliterator",
          "Ljava/util/regex/Matcher;",
          "Lscala/collection/Iterator;");

  private final MethodNode code;
  private final Set<Integer> freshSlots = new HashSet<>();
  private final boolean selfIsFresh;

  /** Bit n of {@code freshArguments} stands for argument n, the receiver being the first. */
  public Freshness(MethodNode code, int freshArguments) {
    super(code.instructions, true);
    this.code = code;
    boolean hasReceiver = (code.access & Opcodes.ACC_STATIC) == 0;
    selfIsFresh = code.name.equals("<init>") || (hasReceiver && (freshArguments & 1) != 0);
    int slot = 0;
    Type[] parameters = Type.getArgumentTypes(Signatures.erase(code.desc, hasReceiver));
    for (int i = 0;
        i < Math.min(parameters.length, MOST_ARGUMENTS);
        slot += parameters[i++].getSize()) {
      if ((freshArguments >> i & 1) != 0) {
        freshSlots.add(slot);
      }
    }
  }

  /** Returns the frame before each instruction; null for one that cannot be reached. */
  public @Nullable Frame<BasicValue>[] frames() throws UntwinnableException {
    return framesOf(code);
  }

  public boolean isFresh(BasicValue value) {
    return MADE.equals(value)
        || VOUCHED.equals(value)
        || isNewArray(value)
        || (selfIsFresh && SELF.equals(value));
  }

  /**
   * Returns the fresh arguments of a call that is about to be made. A constructor's object goes
   * without saying.
   */
  public int freshArguments(MethodInsnNode call, Frame<BasicValue> frame) {
    int count =
        Type.getArgumentCount(call.desc) + (call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1);
    int fresh = 0;
    for (int i = call.name.equals("<init>") ? 1 : 0; i < Math.min(count, MOST_ARGUMENTS); i++) {
      fresh |= isFresh(under(count - 1 - i, frame)) ? 1 << i : 0;
    }
    return fresh;
  }

  /**
   * Guesses that a call returns a new cursor, or a fresh builder itself. A wrong guess costs the
   * time to save one object.
   */
  public static boolean expectsFreshResult(MethodInsnNode call, boolean receiverIsFresh) {
    String result = call.desc.substring(call.desc.indexOf(')') + 1);
    for (String cursor : CURSORS) {
      if (result.startsWith(cursor)) {
        return true;
      }
    }
    return receiverIsFresh
        && call.getOpcode() != Opcodes.INVOKESTATIC
        && result.equals("L" + call.owner + ";");
  }

  @Override
  public @Nullable BasicValue newParameterValue(boolean instanceMethod, int local, Type type) {
    return freshSlots.contains(local) && !(instanceMethod && local == 0)
        ? VOUCHED
        : super.newParameterValue(instanceMethod, local, type);
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    return instruction.getOpcode() == Opcodes.CHECKCAST && isFresh(value)
        ? VOUCHED
        : super.unaryOperation(instruction, value);
  }

  @Override
  public BasicValue naryOperation(AbstractInsnNode instruction, List<? extends BasicValue> values)
      throws AnalyzerException {
    return instruction instanceof MethodInsnNode call
            && (copiesArray(call)
                || expectsFreshResult(call, !values.isEmpty() && isFresh(values.get(0))))
        ? VOUCHED
        : super.naryOperation(instruction, values);
  }

  @Override
  public BasicValue merge(BasicValue first, BasicValue second) {
    return !first.equals(second) && isFresh(first) && isFresh(second)
        ? VOUCHED
        : super.merge(first, second);
  }

  /** No class can override these. */
  private static boolean copiesArray(MethodInsnNode call) {
    return (call.owner.startsWith("[") && call.name.equals("clone"))
        || (call.owner.equals("java/util/Arrays") && call.name.startsWith("copyOf"))
        || (call.owner.equals("java/lang/String") && call.name.equals("toCharArray"));
  }
}
