package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.bytecode.Signatures.MEMORY;
import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.bytecode.Values;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Rights;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.runtime.fast.FastUndoLog;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Rewrites the field instructions of a light twin. That is a nestmate of its host, so most of them
 * stay, behind a cast. A reference is stored raw, which spares a cast to the field's type.
 */
final class LightFieldRewriter {
  private final Draft draft;

  /** The local variable that holds a value on its way to a field, once one is needed. */
  private int spare = -1;

  LightFieldRewriter(Draft draft) {
    this.draft = draft;
  }

  void rewrite(FieldInsnNode access, Frame<BasicValue> frame) {
    boolean writes =
        access.getOpcode() == Opcodes.PUTFIELD || access.getOpcode() == Opcodes.PUTSTATIC;
    FieldInfo field = FieldRewriter.resolve(access, draft);
    BasicValue holder =
        access.getOpcode() == Opcodes.PUTFIELD
            ? Values.under(1, frame)
            : BasicValue.REFERENCE_VALUE;
    Code code = new Code();
    if (field == null || needsTracking(field, writes && !draft.isFresh(holder, field))) {
      code.refuse();
    } else if (writes) {
      // The arrays of a value are never written through its fields.
      if (access.desc.startsWith("[")
          && draft.freshness.isFresh(Values.under(0, frame))
          && Catalogue.isTracked(field)) {
        draft
            .pushContext(code.op(Opcodes.DUP))
            .call(LightArrayRewriter.ELEMENTS, "escapes", "(" + OBJECT + "J)V");
      }
      write(code, access, field, holder);
    } else if (field.isStatic()
        && isUsable(field)
        && Classes.isInitialized(field.declaring().type())) {
      return;
    } else {
      load(holder(code, access, field), access, field);
    }
    draft.replace(access, code);
  }

  private boolean needsTracking(FieldInfo field, boolean writesShared) {
    return field.isUntracked()
        || field.declaring().type() == Throwable.class
        || (field.isVolatile() && !isUsable(field))
        // A value's cache stays, and an undo could empty the object that it is given.
        || (writesShared
            && (Catalogue.isTracked(field)
                ? Catalogue.publishes(field)
                : field.kind() == Memory.REFERENCE));
  }

  private boolean isUsable(FieldInfo field) {
    return Rights.passesToNestmates(draft.host, field);
  }

  /** Any other store is a raw one, which does not check for null. */
  private boolean storesAsItIs(FieldInfo field) {
    return field.kind() != Memory.REFERENCE
        && !field.isFinal()
        && !field.isStatic()
        && isUsable(field);
  }

  /** holder or nothing -> holder */
  private Code holder(Code code, FieldInsnNode access, FieldInfo field) {
    if (field.isStatic()) {
      FieldRewriter.pushHolder(code, access, field, draft);
      return code;
    }
    return code.cast(access.owner);
  }

  /** holder -> value */
  private Code load(Code code, FieldInsnNode access, FieldInfo field) {
    if (!isUsable(field)) {
      return code.constant(field.place()).readRaw(field).fromBits(field.kind());
    }
    if (field.isStatic()) {
      code.op(Opcodes.POP);
    }
    int opcode = field.isStatic() ? Opcodes.GETSTATIC : Opcodes.GETFIELD;
    return code.add(new FieldInsnNode(opcode, access.owner, access.name, access.desc));
  }

  /** holder or nothing, value -> nothing */
  private void write(Code code, FieldInsnNode access, FieldInfo field, BasicValue holder) {
    boolean fresh = field.isFinal() ? draft.isMadeHere(holder) : draft.isFresh(holder, field);
    Type type = Type.getType(access.desc);
    spare = spare < 0 ? draft.newLocal(2) : spare;
    holder(code.local(type.getOpcode(Opcodes.ISTORE), spare), access, field);
    if (!fresh && Catalogue.isTracked(field)) {
      // holder -> holder, holder, old value -> holder
      save(load(code.op(Opcodes.DUP).op(Opcodes.DUP), access, field), field);
    } else if (!fresh) {
      // It is a value's cache, which stays. Loading it checks for null.
      load(code.op(Opcodes.DUP), access, field)
          .op(type.getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
      draft.pushContext(code).call(Signatures.FAST_CHECKS, "validate", "(J)V");
    } else if (!Values.MADE.equals(holder) && !Values.SELF.equals(holder) && !storesAsItIs(field)) {
      code.op(Opcodes.DUP)
          .callVirtual("java/lang/Object", "getClass", "()" + Signatures.CLASS)
          .op(Opcodes.POP);
    }
    store(code, access, field, type);
  }

  /** holder, value -> nothing */
  private void save(Code code, FieldInfo field) {
    code.toBits(field.kind()).constant(FastUndoLog.place(field.offset(), field.shape()));
    String old = field.kind() == Memory.REFERENCE ? OBJECT : "J";
    draft.pushContext(code).call(Signatures.LIGHT_FIELDS, "save", "(" + OBJECT + old + "JJ)V");
  }

  /** holder -> nothing */
  private void store(Code code, FieldInsnNode access, FieldInfo field, Type type) {
    int load = type.getOpcode(Opcodes.ILOAD);
    int kind = field.kind();
    if (storesAsItIs(field)) {
      code.local(load, spare)
          .add(new FieldInsnNode(Opcodes.PUTFIELD, access.owner, access.name, access.desc));
      return;
    }
    if (field.isVolatile()) {
      code.call(MEMORY, "releaseFence", "()V");
    }
    code.constant(field.offset());
    String prefix = "(" + OBJECT + "J";
    switch (kind) {
      case Memory.REFERENCE ->
          code.load(spare).call(MEMORY, "putReference", prefix + OBJECT + ")V");
      case Memory.INT -> code.local(load, spare).call(MEMORY, "putInt", prefix + "I)V");
      case Memory.LONG -> code.local(load, spare).call(MEMORY, "putLong", prefix + "J)V");
      case Memory.DOUBLE -> code.local(load, spare).call(MEMORY, "putDouble", prefix + "D)V");
      default ->
          code.push(kind)
              .local(load, spare)
              .narrow(type)
              .toBits(kind)
              .call(MEMORY, "putBits", prefix + "IJ)V");
    }
    if (field.isVolatile()) {
      code.call(MEMORY, "fullFence", "()V");
    }
  }
}
