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
public final class Values extends BasicInterpreter {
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

  private Values(InsnList instructions, boolean tagsNewArrays) {
    super(Opcodes.ASM9);
    this.instructions = instructions;
    this.tagsNewArrays = tagsNewArrays;
  }

  /** Returns the frame before each instruction; null for one that cannot be reached. */
  public static @Nullable Frame<BasicValue>[] analyze(MethodNode code) throws UntwinnableException {
    return analyze(code, false);
  }

  /** Does the same, and tells {@link #isNewArray new arrays} apart if asked to. */
  public static @Nullable Frame<BasicValue>[] analyze(MethodNode code, boolean tagsNewArrays)
      throws UntwinnableException {
    try {
      return newAnalyzer(code, tagsNewArrays).analyze("java/lang/Object", code);
    } catch (AnalyzerException e) {
      throw new UntwinnableException("its code cannot be analysed: " + e.getMessage());
    }
  }

  private static Analyzer<BasicValue> newAnalyzer(MethodNode code, boolean tagsNewArrays) {
    return new Analyzer<>(new Values(code.instructions, tagsNewArrays)) {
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
    return instruction.getOpcode() == Opcodes.AALOAD && isArray(first)
        ? newValue(Type.getType(first.getType().getDescriptor().substring(1)))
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
    return !first.equals(second) && first.isReference() && second.isReference()
        ? BasicValue.REFERENCE_VALUE
        : super.merge(first, second);
  }

  public static boolean isArray(BasicValue value) {
    return value.getType() != null && value.getType().getSort() == Type.ARRAY;
  }

  /**
   * Returns whether this very invocation has made the array, whose type the verifier thus knows.
   */
  public static boolean isNewArray(BasicValue value) {
    Type type = value.getType();
    return type != null
        && type.getSort() == Type.OBJECT
        && type.getInternalName().startsWith("." + NEW_ARRAY);
  }

  /** No class has a dot in its internal name, so a tag equals no real type. */
  private static BasicValue tagged(String tag) {
    return new BasicValue(Type.getObjectType("." + tag));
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
