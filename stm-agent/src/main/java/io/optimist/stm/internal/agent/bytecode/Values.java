package io.optimist.stm.internal.agent.bytecode;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.Interpreter;

/**
 * Works out what the rewriters need to know of each reference: whether it is {@code this}, an
 * object that the method is making or has made, or an array of a known type.
 */
public class Values extends BasicInterpreter {
  public static final BasicValue SELF = tagged("self");

  /** An object that this very invocation has constructed. */
  public static final BasicValue MADE = tagged("made");

  /** JaCoCo's array of probes. */
  public static final BasicValue PROBES = tagged("probes");

  /** The name of the dynamic constant that holds them. */
  public static final String PROBES_CONSTANT = "$jacocoData";

  private static final String NEW_ARRAY = "array";

  private final InsnList instructions;
  private final boolean tagsNewArrays;

  Values(InsnList instructions, boolean tagsNewArrays) {
    super(Opcodes.ASM9);
    this.instructions = instructions;
    this.tagsNewArrays = tagsNewArrays;
  }

  /** Returns the frame before each instruction; null for one that cannot be reached. */
  public static @Nullable Frame<BasicValue>[] analyze(MethodNode code) throws UntwinnableException {
    return new Values(code.instructions, false).framesOf(code);
  }

  final @Nullable Frame<BasicValue>[] framesOf(MethodNode code) throws UntwinnableException {
    try {
      return newAnalyzer().analyze("java/lang/Object", code);
    } catch (AnalyzerException e) {
      throw new UntwinnableException("its code cannot be analysed: " + e.getMessage());
    }
  }

  private Analyzer<BasicValue> newAnalyzer() {
    return new Analyzer<>(this) {
      @Override
      protected Frame<BasicValue> newFrame(int locals, int stack) {
        return new ConstructingFrame(locals, stack);
      }

      @Override
      protected Frame<BasicValue> newFrame(Frame<? extends BasicValue> frame) {
        return new ConstructingFrame(frame.getLocals(), frame.getMaxStackSize()).init(frame);
      }
    };
  }

  /** Returns the value that lies under {@code above} others on the stack. */
  public static BasicValue under(int above, Frame<BasicValue> frame) {
    return frame.getStack(frame.getStackSize() - 1 - above);
  }

  /** Returns the array whose element an instruction loads or stores, or null if it does neither. */
  public static @Nullable BasicValue arrayOf(int opcode, Frame<BasicValue> frame) {
    if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      return under(1, frame);
    }
    return opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE ? under(2, frame) : null;
  }

  @Override
  public @Nullable BasicValue newValue(@Nullable Type type) {
    return type != null && type.getSort() == Type.ARRAY
        ? new BasicValue(type)
        : super.newValue(type);
  }

  @Override
  public @Nullable BasicValue newParameterValue(boolean instanceMethod, int local, Type type) {
    return instanceMethod && local == 0 ? SELF : newValue(type);
  }

  @Override
  public BasicValue newOperation(AbstractInsnNode instruction) throws AnalyzerException {
    if (instruction.getOpcode() == Opcodes.NEW) {
      return tagged("new" + instructions.indexOf(instruction));
    }
    return instruction instanceof LdcInsnNode load && isProbes(load)
        ? PROBES
        : super.newOperation(instruction);
  }

  /** Returns whether the call only returns its one argument, if that is not null. */
  public static boolean isNullCheck(MethodInsnNode call) {
    return call.owner.equals("java/util/Objects")
        && call.name.equals("requireNonNull")
        && Type.getArgumentCount(call.desc) == 1;
  }

  public static boolean isProbes(LdcInsnNode load) {
    return load.cst instanceof ConstantDynamic constant
        && constant.getName().equals(PROBES_CONSTANT);
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    int opcode = instruction.getOpcode();
    if (tagsNewArrays && (opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY)) {
      return tagged(NEW_ARRAY + super.unaryOperation(instruction, value).getType().getDescriptor());
    }
    return opcode == Opcodes.CHECKCAST && PROBES.equals(value)
        ? value
        : super.unaryOperation(instruction, value);
  }

  @Override
  public @Nullable BasicValue binaryOperation(
      AbstractInsnNode instruction, BasicValue first, BasicValue second) throws AnalyzerException {
    String array = instruction.getOpcode() == Opcodes.AALOAD ? arrayTypeOf(first) : null;
    return array != null
        ? newValue(Type.getType(array.substring(1)))
        : super.binaryOperation(instruction, first, second);
  }

  @Override
  public BasicValue naryOperation(AbstractInsnNode instruction, List<? extends BasicValue> values)
      throws AnalyzerException {
    return instruction instanceof MethodInsnNode call && call.name.equals("$jacocoInit")
        ? PROBES
        : super.naryOperation(instruction, values);
  }

  @Override
  public BasicValue merge(BasicValue first, BasicValue second) {
    if (first.equals(second) || !first.isReference() || !second.isReference()) {
      return super.merge(first, second);
    }
    String array = arrayTypeOf(first);
    return array != null && array.equals(arrayTypeOf(second))
        ? new BasicValue(Type.getType(array))
        : BasicValue.REFERENCE_VALUE;
  }

  /**
   * Returns the descriptor of an array's type, or null if the value is not known to be an array.
   */
  public static @Nullable String arrayTypeOf(BasicValue value) {
    if (value instanceof Tagged tagged) {
      return tagged.arrayType;
    }
    Type type = value.getType();
    return type == null || type.getSort() != Type.ARRAY ? null : type.getDescriptor();
  }

  /**
   * Returns whether this very invocation has made the array, whose type the verifier thus knows.
   */
  public static boolean isNewArray(BasicValue value) {
    return hasTag(value, NEW_ARRAY);
  }

  /** A tag may be followed by the type of an array. */
  static boolean hasTag(BasicValue value, String tag) {
    return value instanceof Tagged tagged && tagged.tag.startsWith(tag);
  }

  public static BasicValue tagged(String tag) {
    return new Tagged(tag);
  }

  /** No class has a dot in its internal name, so a tag equals no real type. */
  private static final class Tagged extends BasicValue {
    final String tag;
    final @Nullable String arrayType;

    Tagged(String tag) {
      super(Type.getObjectType("." + tag));
      this.tag = tag;
      int start = tag.indexOf('[');
      arrayType = start < 0 ? null : tag.substring(start);
    }
  }

  /** Turns every copy of a new object into {@link #MADE} once its constructor has run. */
  private static final class ConstructingFrame extends Frame<BasicValue> {
    ConstructingFrame(int locals, int stack) {
      super(locals, stack);
    }

    @Override
    public void execute(AbstractInsnNode instruction, Interpreter<BasicValue> interpreter)
        throws AnalyzerException {
      BasicValue receiver =
          instruction instanceof MethodInsnNode call && call.name.equals("<init>")
              ? under(Type.getArgumentCount(call.desc), this)
              : SELF;
      super.execute(instruction, interpreter);
      if (receiver.equals(SELF)) {
        return;
      }
      for (int slot = 0; slot < getLocals(); slot++) {
        setLocal(slot, receiver.equals(getLocal(slot)) ? MADE : getLocal(slot));
      }
      for (int slot = 0; slot < getStackSize(); slot++) {
        setStack(slot, receiver.equals(getStack(slot)) ? MADE : getStack(slot));
      }
    }
  }
}
