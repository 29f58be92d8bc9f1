package io.optimist.stm.internal.agent.bytecode;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/**
 * Follows some of a method's objects through its variables, to find what it does with each. To be
 * the array of an access, the holder of a field or the receiver of a call is a <em>use</em>. All
 * else that could let other code see the object is an <em>escape</em>, and so is a use of a value
 * that may be another object.
 */
public final class Origins extends BasicInterpreter {
  static final String BUILDER = "java/lang/StringBuilder";

  /** The instructions whose results are followed. Bit n of a set stands for the nth. */
  private final List<AbstractInsnNode> sources;

  private final boolean followsSelf;
  private final Map<AbstractInsnNode, Origin> uses = new HashMap<>();
  private long escaped;

  private Origins(List<AbstractInsnNode> sources, boolean followsSelf) {
    super(Opcodes.ASM9);
    this.sources = sources;
    this.followsSelf = followsSelf;
  }

  /** Returns the uses of {@code this} in an instance method, or null if it escapes. */
  public static @Nullable Set<AbstractInsnNode> usesOfSelf(MethodNode code) {
    Origins origins = new Origins(List.of(), true).analyze(code);
    return origins.escaped == 0 ? origins.uses.keySet() : null;
  }

  /** Follows the results of at most 64 instructions. */
  static Origins of(List<AbstractInsnNode> sources, MethodNode code) {
    return new Origins(sources, false).analyze(code);
  }

  Set<AbstractInsnNode> uses() {
    return uses.keySet();
  }

  /** Counts a use as an escape. */
  void reject(AbstractInsnNode use) {
    escape(Objects.requireNonNull(uses.get(use)));
  }

  /** Returns the sources that do not escape, and their uses. None of those has another object. */
  Set<AbstractInsnNode> confined() {
    for (long before = 0; before != escaped; ) {
      before = escaped;
      for (Origin origin : uses.values()) {
        escaped |= (origin.sources & escaped) == 0 ? 0 : origin.sources;
      }
    }
    Set<AbstractInsnNode> confined = new HashSet<>();
    for (int i = 0; i < sources.size(); i++) {
      if ((escaped >> i & 1) == 0) {
        confined.add(sources.get(i));
      }
    }
    for (Map.Entry<AbstractInsnNode, Origin> use : uses.entrySet()) {
      if ((use.getValue().sources & escaped) == 0) {
        confined.add(use.getKey());
      }
    }
    return confined;
  }

  @Override
  public @Nullable BasicValue newParameterValue(boolean instanceMethod, int local, Type type) {
    return followsSelf && local == 0 ? new Origin(1, false) : newValue(type);
  }

  @Override
  public BasicValue newOperation(AbstractInsnNode instruction) throws AnalyzerException {
    return resultOf(instruction, super.newOperation(instruction));
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    switch (instruction.getOpcode()) {
      case Opcodes.CHECKCAST -> {
        return value;
      }
      case Opcodes.ARRAYLENGTH, Opcodes.IFNULL, Opcodes.IFNONNULL -> {}
      case Opcodes.GETFIELD -> use(instruction, value);
      default -> escape(value);
    }
    return resultOf(instruction, super.unaryOperation(instruction, value));
  }

  @Override
  public BasicValue binaryOperation(
      AbstractInsnNode instruction, BasicValue first, BasicValue second) throws AnalyzerException {
    use(instruction, first); // A load from an array, a store to a field, or a comparison.
    escape(second);
    return super.binaryOperation(instruction, first, second);
  }

  @Override
  public @Nullable BasicValue ternaryOperation(
      AbstractInsnNode instruction, BasicValue array, BasicValue index, BasicValue value) {
    use(instruction, array);
    escape(value);
    return null;
  }

  @Override
  public BasicValue naryOperation(AbstractInsnNode instruction, List<? extends BasicValue> values)
      throws AnalyzerException {
    boolean hasReceiver =
        instruction instanceof MethodInsnNode && instruction.getOpcode() != Opcodes.INVOKESTATIC;
    for (int i = 0; i < values.size(); i++) {
      if (i == 0 && hasReceiver) {
        use(instruction, values.get(i));
      } else {
        escape(values.get(i));
      }
    }
    return hasReceiver && returnsReceiver((MethodInsnNode) instruction)
        ? values.get(0)
        : super.naryOperation(instruction, values);
  }

  @Override
  public BasicValue merge(BasicValue first, BasicValue second) {
    if (!first.isReference() || !second.isReference()) {
      return super.merge(first, second);
    }
    Origin one = first instanceof Origin origin ? origin : Origin.ELSEWHERE;
    Origin other = second instanceof Origin origin ? origin : Origin.ELSEWHERE;
    long either = one.sources | other.sources;
    return either == 0 ? first : new Origin(either, one.mayBeAnother || other.mayBeAnother);
  }

  private Origins analyze(MethodNode code) {
    try {
      new Analyzer<>(this).analyze("java/lang/Object", code);
    } catch (AnalyzerException e) {
      escaped = -1;
    }
    return this;
  }

  private static boolean returnsReceiver(MethodInsnNode call) {
    return call.owner.equals(BUILDER) && call.desc.endsWith(")L" + BUILDER + ";");
  }

  private BasicValue resultOf(AbstractInsnNode instruction, BasicValue otherwise) {
    int index = sources.indexOf(instruction);
    return index < 0 ? otherwise : new Origin(1L << index, false);
  }

  private void use(AbstractInsnNode instruction, BasicValue value) {
    if (value instanceof Origin origin) {
      uses.put(instruction, origin);
      escaped |= origin.mayBeAnother ? origin.sources : 0;
    }
  }

  private void escape(BasicValue value) {
    escaped |= value instanceof Origin origin ? origin.sources : 0;
  }

  /** Its type is no class's, so no other value equals it. */
  private static final class Origin extends BasicValue {
    static final Origin ELSEWHERE = new Origin(0, true);

    final long sources;
    final boolean mayBeAnother;

    Origin(long sources, boolean mayBeAnother) {
      super(Type.getObjectType(".origin"));
      this.sources = sources;
      this.mayBeAnother = mayBeAnother;
    }

    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Origin other
          && sources == other.sources
          && mayBeAnother == other.mayBeAnother;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(sources);
    }
  }
}
