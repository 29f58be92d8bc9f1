package io.optimist.stm.internal.agent.bytecode;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Works out which references are <em>fresh</em>: they are null, or lead to an object that the
 * attempt has made since its innermost savepoint began. An access through one needs no barrier,
 * wherever the object has escaped to meanwhile. No other transaction gets past a store that leads
 * to it, and whatever undoes the running code takes back those stores too, and is to leave the
 * object's contents.
 *
 * <p>A reference is fresh if this invocation made the object, or if the caller vouches for the
 * argument. In a light twin the result of a call is too if {@link #expectsFreshResult} says so, and
 * whoever links the call has to see to that. What is loaded from a field or an element is fresh
 * only if it is a part of a fresh container, as {@link Ownership} has it.
 */
public final class Freshness extends Values {
  /** A bit beside those of the fresh arguments: the caller does nothing but step the result. */
  public static final int RESULT_IS_STEPPED = 1 << 6;

  private static final String VOUCHED = "vouched";
  private static final BasicValue NULL = tagged("null");

  /** Each combination of fresh arguments is a twin of its own, so later ones do not count. */
  private static final int MOST_ARGUMENTS = 6;

  /**
   * These are made to be changed by their caller and dropped. An entry stands for the names that
   * start so.
   */
  private static final List<String> CURSORS =
      List.of(
          "java/util/Iterator",
          "java/util/ListIterator",
          "java/util/PrimitiveIterator",
          "java/util/regex/Matcher");

  /** Their methods return the receiver, if they return one of their kind. */
  private static final List<String> BUILDERS =
      List.of(
          "java/lang/StringBuilder",
          "java/lang/AbstractStringBuilder",
          "java/util/StringJoiner",
          "java/util/regex/Matcher");

  private final String host;
  private final MethodNode code;
  private final Set<Integer> freshSlots = new HashSet<>();
  private final boolean selfIsFresh;
  private final boolean guessesResults;

  /** Bit n of {@code freshArguments} stands for argument n, the receiver being the first. */
  public Freshness(String host, MethodNode code, int freshArguments, boolean guessesResults) {
    super(code.instructions, true);
    this.host = host;
    this.code = code;
    this.guessesResults = guessesResults;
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
        || hasTag(value, VOUCHED)
        || isNewArray(value)
        || (selfIsFresh && SELF.equals(value));
  }

  /** Returns whether the instruction accesses an element of a fresh array whose type is known. */
  public boolean isToFreshArray(int opcode, Frame<BasicValue> frame) {
    BasicValue array = arrayOf(opcode, frame);
    return array != null && isFresh(array) && arrayTypeOf(array) != null;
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

  /** Guesses that a call returns a new cursor, or a fresh builder itself. */
  public static boolean expectsFreshResult(MethodInsnNode call, boolean receiverIsFresh) {
    Type result = Type.getReturnType(call.desc);
    return result.getSort() == Type.OBJECT
        && ((isCursor(result.getInternalName())
                && (call.name.endsWith("terator") || call.name.equals("matcher")))
            || (receiverIsFresh
                && call.getOpcode() != Opcodes.INVOKESTATIC
                && BUILDERS.contains(call.owner)
                && BUILDERS.contains(result.getInternalName())));
  }

  /** Returns whether objects of this type are so often fresh that it pays to ask at each call. */
  public static boolean isMostlyFresh(String type) {
    return isCursor(type) || BUILDERS.contains(type);
  }

  @Override
  public @Nullable BasicValue newParameterValue(boolean instanceMethod, int local, Type type) {
    return (freshSlots.contains(local) || isPartOfSelf(type)) && !(instanceMethod && local == 0)
        ? vouched(type.getDescriptor())
        : super.newParameterValue(instanceMethod, local, type);
  }

  @Override
  public BasicValue newOperation(AbstractInsnNode instruction) throws AnalyzerException {
    return instruction.getOpcode() == Opcodes.ACONST_NULL ? NULL : super.newOperation(instruction);
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    if (instruction instanceof FieldInsnNode access
        && access.getOpcode() == Opcodes.GETFIELD
        && isFresh(value)
        && (Ownership.holdsPart(access) || isPartOfSelf(Type.getType(access.desc)))) {
      return vouched(access.desc);
    }
    return instruction.getOpcode() == Opcodes.CHECKCAST && isFresh(value)
        ? vouched(((TypeInsnNode) instruction).desc)
        : super.unaryOperation(instruction, value);
  }

  @Override
  public @Nullable BasicValue binaryOperation(
      AbstractInsnNode instruction, BasicValue first, BasicValue second) throws AnalyzerException {
    String array = instruction.getOpcode() == Opcodes.AALOAD ? arrayTypeOf(first) : null;
    return array != null && isFresh(first) && isPartOfSelf(Type.getType(array))
        ? vouched(array.substring(1))
        : super.binaryOperation(instruction, first, second);
  }

  @Override
  public BasicValue naryOperation(AbstractInsnNode instruction, List<? extends BasicValue> values)
      throws AnalyzerException {
    return instruction instanceof MethodInsnNode call
            && (copiesArray(call)
                || (Ownership.returnsPart(call) && isFresh(values.get(0)))
                || isPartOfSelf(Type.getReturnType(call.desc))
                || (guessesResults
                    && expectsFreshResult(call, !values.isEmpty() && isFresh(values.get(0)))))
        ? vouched(Type.getReturnType(call.desc).getDescriptor())
        : super.naryOperation(instruction, values);
  }

  @Override
  public BasicValue merge(BasicValue first, BasicValue second) {
    BasicValue other = NULL.equals(first) ? second : NULL.equals(second) ? first : null;
    if (other != null && isFresh(other)) {
      return vouched(Objects.requireNonNullElse(arrayTypeOf(other), ""));
    }
    if (first.equals(second) || !isFresh(first) || !isFresh(second)) {
      return super.merge(first, second);
    }
    String type = arrayTypeOf(first);
    return vouched(type != null && type.equals(arrayTypeOf(second)) ? type : "");
  }

  private boolean isPartOfSelf(Type type) {
    return selfIsFresh && Ownership.isPart(host, type);
  }

  /** Keeps the type only if it is an array's. */
  private static BasicValue vouched(String type) {
    return tagged(type.startsWith("[") ? VOUCHED + type : VOUCHED);
  }

  private static boolean isCursor(String type) {
    for (String cursor : CURSORS) {
      if (type.startsWith(cursor)) {
        return true;
      }
    }
    return false;
  }

  /** No class can override these. */
  private static boolean copiesArray(MethodInsnNode call) {
    return (call.owner.startsWith("[") && call.name.equals("clone"))
        || (call.owner.equals("java/util/Arrays") && call.name.startsWith("copyOf"))
        || (call.owner.equals("java/lang/String") && call.name.equals("toCharArray"));
  }
}
