package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** A record's generated methods as ordinary code, so that their calls on components are tracked. */
final class RecordMethods {
  private static final int FIRST_GETTER = 2;
  private static final String STRING = "Ljava/lang/String;";
  private static final Handle CONCAT =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          "java/lang/invoke/StringConcatFactory",
          "makeConcat",
          Signatures.bootstrap("").getDesc(),
          false);

  private final Object[] arguments;
  private final Code code = new Code();
  private final int self;

  private RecordMethods(InvokeDynamicInsnNode call, Draft draft) {
    arguments = call.bsmArgs;
    self = draft.newLocal(1);
  }

  /** Returns code with the same effect on the stack as the call to {@code ObjectMethods}. */
  static Code expand(InvokeDynamicInsnNode call, Draft draft) {
    RecordMethods methods = new RecordMethods(call, draft);
    return switch (call.name) {
      case "equals" -> methods.equalsCode(draft.newLocal(1));
      case "hashCode" -> methods.hashCodeCode();
      default -> methods.toStringCode(draft.host.getSimpleName());
    };
  }

  private Code equalsCode(int other) {
    LabelNode same = new LabelNode();
    LabelNode different = new LabelNode();
    LabelNode done = new LabelNode();
    code.store(other).store(self).load(self).load(other).jump(Opcodes.IF_ACMPEQ, same);
    code.load(other)
        .add(new TypeInsnNode(Opcodes.INSTANCEOF, ((Type) arguments[0]).getInternalName()))
        .jump(Opcodes.IFEQ, different);
    for (int i = FIRST_GETTER; i < arguments.length; i++) {
      component(self, i);
      Type type = component(other, i);
      if (type.getSort() >= Type.ARRAY) {
        code.call("java/util/Objects", "equals", "(" + OBJECT + OBJECT + ")Z");
        code.jump(Opcodes.IFEQ, different);
      } else {
        code.call(Code.boxOf(type), "compare", "(" + type + type + ")I");
        code.jump(Opcodes.IFNE, different);
      }
    }
    return code.add(same).push(1).jump(Opcodes.GOTO, done).add(different).push(0).add(done);
  }

  private Code hashCodeCode() {
    code.store(self).push(0);
    for (int i = FIRST_GETTER; i < arguments.length; i++) {
      code.push(31).op(Opcodes.IMUL);
      Type type = component(self, i);
      if (type.getSort() >= Type.ARRAY) {
        code.call("java/util/Objects", "hashCode", "(" + OBJECT + ")I");
      } else {
        code.call(Code.boxOf(type), "hashCode", "(" + type + ")I");
      }
      code.op(Opcodes.IADD);
    }
    return code;
  }

  private Code toStringCode(String recordName) {
    String[] names = ((String) arguments[1]).split(";", -1);
    code.store(self).constant(recordName + "[");
    for (int i = FIRST_GETTER; i < arguments.length; i++) {
      code.constant((i == FIRST_GETTER ? "" : ", ") + names[i - FIRST_GETTER] + "=");
      Type type = component(self, i); // text so far, label, value
      code.add(
          new InvokeDynamicInsnNode("concat", "(" + STRING + STRING + type + ")" + STRING, CONCAT));
    }
    return code.constant("]")
        .callVirtual("java/lang/String", "concat", "(" + STRING + ")" + STRING);
  }

  /** Pushes a component of the record in a local variable, and returns its type. */
  private Type component(int record, int argument) {
    Handle getter = (Handle) arguments[argument];
    code.load(record)
        .add(
            new FieldInsnNode(
                Opcodes.GETFIELD, getter.getOwner(), getter.getName(), getter.getDesc()));
    return Type.getType(getter.getDesc());
  }
}
