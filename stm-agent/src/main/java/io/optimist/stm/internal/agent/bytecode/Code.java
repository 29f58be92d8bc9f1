package io.optimist.stm.internal.agent.bytecode;

import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.jdk.Memory;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A run of instructions being put together. */
public final class Code {
  /** By {@link Type#getSort}: the class that boxes a primitive. */
  private static final String[] BOXES = {
    "Void", "Boolean", "Character", "Byte", "Short", "Integer", "Float", "Long", "Double"
  };

  /** The kinds in the order of the array loads, which is also that of the stores. */
  private static final int[] ELEMENT_KINDS = {
    Memory.INT,
    Memory.LONG,
    Memory.FLOAT,
    Memory.DOUBLE,
    Memory.REFERENCE,
    Memory.BYTE,
    Memory.CHAR,
    Memory.SHORT
  };

  private final InsnList instructions = new InsnList();

  public static String boxOf(Type primitive) {
    return "java/lang/" + BOXES[primitive.getSort()];
  }

  /** Returns the {@link Memory} kind that an array load or store deals in. */
  public static int kindOfElement(int opcode) {
    return ELEMENT_KINDS[opcode - (opcode >= Opcodes.IASTORE ? Opcodes.IASTORE : Opcodes.IALOAD)];
  }

  public InsnList instructions() {
    return instructions;
  }

  public Code add(AbstractInsnNode instruction) {
    instructions.add(instruction);
    return this;
  }

  public Code op(int opcode) {
    return add(new InsnNode(opcode));
  }

  public Code jump(int opcode, LabelNode target) {
    return add(new JumpInsnNode(opcode, target));
  }

  public Code cast(String internalName) {
    return add(new TypeInsnNode(Opcodes.CHECKCAST, internalName));
  }

  /** Calls a static method of a class. */
  public Code call(String owner, String name, String descriptor) {
    return add(new MethodInsnNode(Opcodes.INVOKESTATIC, owner, name, descriptor, false));
  }

  public Code callVirtual(String owner, String name, String descriptor) {
    return add(new MethodInsnNode(Opcodes.INVOKEVIRTUAL, owner, name, descriptor, false));
  }

  public Code push(int value) {
    if (value >= -1 && value <= 5) {
      return op(Opcodes.ICONST_0 + value);
    }
    return value == (short) value ? add(new IntInsnNode(Opcodes.SIPUSH, value)) : constant(value);
  }

  public Code constant(Object value) {
    return add(new LdcInsnNode(value));
  }

  public Code local(int opcode, int slot) {
    return add(new VarInsnNode(opcode, slot));
  }

  public Code load(int slot) {
    return local(Opcodes.ALOAD, slot);
  }

  public Code store(int slot) {
    return local(Opcodes.ASTORE, slot);
  }

  /** Pushes the first local variables, which have the given types. */
  public Code loadAll(Type[] types) {
    int slot = 0;
    for (Type type : types) {
      local(type.getOpcode(Opcodes.ILOAD), slot);
      slot += type.getSize();
    }
    return this;
  }

  /** Pushes a new array of the first local variables, boxed. */
  public Code boxAll(Type[] types) {
    return boxAll(types, 0);
  }

  /** Pushes a new array of the local variables from {@code first} on, boxed. */
  public Code boxAll(Type[] types, int first) {
    push(types.length).add(new TypeInsnNode(Opcodes.ANEWARRAY, "java/lang/Object"));
    int slot = first;
    for (int i = 0; i < types.length; i++) {
      Type type = types[i];
      // array, array, index, value
      op(Opcodes.DUP).push(i).local(type.getOpcode(Opcodes.ILOAD), slot);
      if (type.getSort() < Type.ARRAY) {
        call(boxOf(type), "valueOf", "(" + type + ")L" + boxOf(type) + ";");
      }
      op(Opcodes.AASTORE);
      slot += type.getSize();
    }
    return this;
  }

  /** Turns the object on the stack into a primitive, or drops it for {@code void}. */
  public Code unbox(Type type) {
    if (type.getSort() == Type.VOID) {
      return op(Opcodes.POP);
    }
    return type.getSort() >= Type.ARRAY
        ? this
        : cast(boxOf(type)).callVirtual(boxOf(type), type.getClassName() + "Value", "()" + type);
  }

  /** Cuts the value on the stack down to the type, as the JVM does to store or return it. */
  public Code narrow(Type type) {
    return switch (type.getSort()) {
      case Type.BOOLEAN -> push(1).op(Opcodes.IAND);
      case Type.BYTE -> op(Opcodes.I2B);
      case Type.CHAR -> op(Opcodes.I2C);
      case Type.SHORT -> op(Opcodes.I2S);
      default -> this;
    };
  }

  /** Turns the primitive on the stack into the bits that barriers take. */
  public Code toBits(int kind) {
    return switch (kind) {
      case Memory.LONG, Memory.REFERENCE -> this;
      case Memory.DOUBLE -> call("java/lang/Double", "doubleToRawLongBits", "(D)J");
      case Memory.FLOAT -> call("java/lang/Float", "floatToRawIntBits", "(F)I").op(Opcodes.I2L);
      default -> op(Opcodes.I2L);
    };
  }

  public Code fromBits(int kind) {
    return switch (kind) {
      case Memory.LONG, Memory.REFERENCE -> this;
      case Memory.DOUBLE -> call("java/lang/Double", "longBitsToDouble", "(J)D");
      case Memory.FLOAT -> op(Opcodes.L2I).call("java/lang/Float", "intBitsToFloat", "(I)F");
      default -> op(Opcodes.L2I);
    };
  }

  /** holder, offset or place -> value or bits, with no barrier */
  public Code readRaw(FieldInfo field) {
    return field.kind() == Memory.REFERENCE
        ? call(
            Signatures.FIELDS, "getReference", "(" + Signatures.OBJECT + "J)" + Signatures.OBJECT)
        : push(field.kind()).call(Signatures.FIELDS, "getBits", "(" + Signatures.OBJECT + "JI)J");
  }

  /** Ends a fast attempt, so that the tracked engine runs the transaction. */
  public Code refuse() {
    return call(Signatures.LIGHT_FIELDS, "refusal", "()Ljava/lang/Error;").op(Opcodes.ATHROW);
  }

  /** Pushes the {@code Nesting} of the transaction in a local variable. */
  public Code loadNesting(int transaction) {
    return load(transaction)
        .add(
            new FieldInsnNode(
                Opcodes.GETFIELD,
                Signatures.TRANSACTION_CLASS,
                "nesting",
                "L" + Signatures.NESTING + ";"));
  }

  /** Moves a call's arguments from the stack to the local variables from {@code base} on. */
  public Code storeAll(Type[] parameters, int base) {
    int[] slots = Signatures.slotsOf(parameters);
    for (int i = parameters.length - 1; i >= 0; i--) {
      local(parameters[i].getOpcode(Opcodes.ISTORE), base + slots[i]);
    }
    return this;
  }
}
