package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.bytecode.Signatures.CLASS;
import static io.optimist.stm.internal.agent.bytecode.Signatures.FIELDS;
import static io.optimist.stm.internal.agent.bytecode.Signatures.MEMORY;
import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.TRANSACTION;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.Rights;
import io.optimist.stm.internal.barrier.Sources;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.setup.Setup;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** Replaces field instructions with barriers, or with raw accesses where none is needed. */
final class FieldRewriter {
  private static final String VOLATILES = "io/optimist/stm/internal/barrier/Volatiles";

  private final Draft draft;

  /** The local variable that holds the value of a volatile write, once one is needed. */
  private int spare = -1;

  /** The writes that end an update, whose start has locked the field and saved its value. */
  private final Set<AbstractInsnNode> prepared = new HashSet<>();

  /** The reads whose word is in the log already. */
  Set<AbstractInsnNode> rereads = Set.of();

  FieldRewriter(Draft draft) {
    this.draft = draft;
  }

  void rewrite(FieldInsnNode access, Frame<BasicValue> frame) {
    int opcode = access.getOpcode();
    boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
    boolean writes = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
    FieldInfo field = resolve(access, draft);
    if (field == null) {
      draft.replace(access, unresolved(access, isStatic, writes));
      return;
    }
    boolean fresh = !isStatic && draft.isFresh(Values.under(writes ? 1 : 0, frame), field);
    boolean tracked =
        !fresh
            && !prepared.contains(access)
            && Catalogue.isTracked(field)
            && (writes || !field.isFinal());
    Code code = new Code();
    if (writes) {
      if (access.desc.equals("Z")) {
        code.narrow(Type.BOOLEAN_TYPE); // The store itself narrows the other types.
      }
      code.toBits(field.kind());
    }
    if (isStatic) {
      pushHolder(code, access, field, draft);
      if (writes && field.kind() == Memory.REFERENCE) {
        code.op(Opcodes.SWAP); // value, class -> class, value
      } else if (writes) {
        code.op(Opcodes.DUP_X2).op(Opcodes.POP); // bits, class -> class, bits
      }
    } else if (!writes) {
      code.cast(access.owner); // Tells the JIT which field this is, and so the value's type.
    }
    FieldInsnNode update =
        tracked && !writes && !Catalogue.publishes(field) ? writeThatUpdates(access) : null;
    if (update != null) {
      // An observer has to hear of the write in its place.
      if (!Setup.OBSERVED && keepsHolder(access, update)) {
        prepared.add(update);
      }
      code.op(Opcodes.DUP).constant(field.offset()).push(field.shape()).load(draft.transaction);
      code.call(FIELDS, "beforeUpdate", "(" + OBJECT + "JI" + TRANSACTION + ")V");
    }
    code =
        writes
            ? write(code, field, tracked)
            : read(code, field, tracked, rereads.contains(access) ? "reread" : "read");
    draft.replace(access, draft.shortened(access, code));
  }

  /** Returns the write of the same field that follows a read with only arithmetic between. */
  private static @Nullable FieldInsnNode writeThatUpdates(FieldInsnNode read) {
    boolean isStatic = read.getOpcode() == Opcodes.GETSTATIC;
    if (!isStatic && read.getPrevious().getOpcode() != Opcodes.DUP) {
      return null;
    }
    AbstractInsnNode next = read.getNext();
    while (next != null && isArithmetic(next.getOpcode())) {
      next = next.getNext();
    }
    return next instanceof FieldInsnNode write
            && write.getOpcode() == (isStatic ? Opcodes.PUTSTATIC : Opcodes.PUTFIELD)
            && write.owner.equals(read.owner)
            && write.name.equals(read.name)
            && write.desc.equals(read.desc)
        ? write
        : null;
  }

  /** Without a shuffle of the stack, the write's holder is the read's, or else a constant null. */
  private static boolean keepsHolder(FieldInsnNode read, FieldInsnNode write) {
    for (AbstractInsnNode between = read; between != write; between = between.getNext()) {
      if (between.getOpcode() >= Opcodes.DUP && between.getOpcode() <= Opcodes.SWAP) {
        return false;
      }
    }
    return true;
  }

  private static boolean isArithmetic(int opcode) {
    return (opcode > Opcodes.NOP && opcode <= Opcodes.DLOAD)
        || (opcode >= Opcodes.DUP && opcode <= Opcodes.I2S);
  }

  /** Returns null if the instruction would throw now. */
  static @Nullable FieldInfo resolve(FieldInsnNode access, Draft draft) {
    int opcode = access.getOpcode();
    Class<?> owner = Members.tryLoad(draft.host, access.owner);
    FieldInfo field = Members.usedField(draft.host, owner, access.name, access.desc);
    return field == null
            || field.isStatic() != (opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC)
            || ((opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC)
                && !Rights.mayWrite(draft.method, field))
        ? null
        : field;
  }

  /** Pushes the class that declares a static field, once it has been initialised. */
  static void pushHolder(Code code, FieldInsnNode access, FieldInfo field, Draft draft) {
    Class<?> declaring = field.declaring().type();
    if (declaring == Members.tryLoad(draft.host, access.owner)
        && Classes.isInitialized(declaring)) {
      code.constant(Type.getObjectType(access.owner));
    } else {
      code.add(draft.site(Site.Kind.CLASS, access, "()" + OBJECT));
    }
  }

  /** holder -> value */
  private Code read(Code code, FieldInfo field, boolean tracked, String barrier) {
    boolean reference = field.kind() == Memory.REFERENCE;
    code.constant(tracked || field.isVolatile() ? field.offset() : field.place());
    if (field.isVolatile()) {
      code.push(field.shape()).push(tracked ? 1 : 0).load(draft.transaction);
      code.call(
          VOLATILES,
          reference ? "readReference" : "readBits",
          "(" + OBJECT + "JIZ" + TRANSACTION + ")" + (reference ? OBJECT : "J"));
    } else if (tracked && reference) {
      code.push(field.shape()).constant(draft.typeOfValues(field)).load(draft.transaction);
      code.call(
          FIELDS, barrier + "Reference", "(" + OBJECT + "JI" + CLASS + TRANSACTION + ")" + OBJECT);
    } else if (tracked) {
      code.push(field.shape()).load(draft.transaction);
      code.call(FIELDS, barrier + "Bits", "(" + OBJECT + "JI" + TRANSACTION + ")J");
    } else if (reference && Sources.ARE_TRACED) {
      code.call(LineRewriter.SOURCES, "getReference", "(" + OBJECT + "J)" + OBJECT);
    } else {
      code.readRaw(field);
    }

    return code.fromBits(field.kind());
  }

  /** holder, value or bits -> nothing */
  private Code write(Code code, FieldInfo field, boolean tracked) {
    boolean reference = field.kind() == Memory.REFERENCE;
    if (tracked && Catalogue.publishes(field)) {
      announceVolatileWrite(code, field, reference);
    }
    if (field.isVolatile()) {
      code.call(MEMORY, "releaseFence", "()V");
    }
    code.constant(tracked ? field.offset() : field.place());
    if (tracked) {
      code.push(field.shape()).load(draft.transaction);
      code.call(
          FIELDS,
          reference ? "writeReference" : "writeBits",
          "(" + OBJECT + (reference ? OBJECT : "J") + "JI" + TRANSACTION + ")V");
    } else if (reference) {
      code.call(FIELDS, "putReference", "(" + OBJECT + OBJECT + "J)V");
    } else {
      code.push(field.kind()).call(FIELDS, "putBits", "(" + OBJECT + "JJI)V");
    }
    return field.isVolatile() ? code.call(MEMORY, "fullFence", "()V") : code;
  }

  private void announceVolatileWrite(Code code, FieldInfo field, boolean reference) {
    spare = spare < 0 ? draft.newLocal(2) : spare;
    // holder, value -> holder, holder -> holder -> holder, value
    code.local(reference ? Opcodes.ASTORE : Opcodes.LSTORE, spare)
        .op(Opcodes.DUP)
        .push(field.shape())
        .constant(
            "a write to the " + (field.isVolatile() ? "volatile" : "static") + " field " + field)
        .load(draft.transaction)
        .call(
            FIELDS,
            "beforeVolatileWrite",
            "(" + OBJECT + "ILjava/lang/String;" + TRANSACTION + ")V")
        .local(reference ? Opcodes.ALOAD : Opcodes.LLOAD, spare);
  }

  /**
   * The field is missing or forbidden now. The site resolves it again if it is ever reached, which
   * throws what the original would, or else makes the access irrevocably.
   */
  private Code unresolved(FieldInsnNode access, boolean isStatic, boolean writes) {
    String asMethod = writes ? "(" + access.desc + ")V" : "()" + access.desc;
    return new Code()
        .load(draft.transaction)
        .add(draft.site(Site.Kind.CALL, access, Signatures.twin(access.name, asMethod, !isStatic)));
  }
}
