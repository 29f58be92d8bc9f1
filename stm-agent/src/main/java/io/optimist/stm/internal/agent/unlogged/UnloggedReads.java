package io.optimist.stm.internal.agent.unlogged;

import static io.optimist.stm.internal.agent.bytecode.Signatures.OBJECT;
import static io.optimist.stm.internal.agent.bytecode.Signatures.UNLOGGED;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * Writes one method's reads into an unlogged attempt, each with a variable to remember it and a
 * check.
 */
final class UnloggedReads {
  private final UnloggedMethod unlogged;
  private final Code out;
  private final Class<?> reader;

  UnloggedReads(UnloggedMethod unlogged, Class<?> reader) {
    this.unlogged = unlogged;
    this.reader = reader;
    out = unlogged.body;
  }

  /** holder, unless the field is static -> value */
  void field(FieldInsnNode access, boolean inLoop) throws UntwinnableException {
    boolean isStatic = access.getOpcode() == Opcodes.GETSTATIC;
    Class<?> owner = Members.tryLoad(reader, access.owner);
    FieldInfo field = Members.usedField(reader, owner, access.name, access.desc);
    if (field == null
        || field.isStatic() != isStatic
        || field.isVolatile()
        || (isStatic && (field.declaring().type() != owner || !Classes.isInitialized(owner)))) {
      throw new UntwinnableException(access.name + " needs more than a plain read");
    }
    if (isStatic) {
      out.constant(Type.getObjectType(access.owner));
    } else {
      out.cast(access.owner);
    }
    if (mayChange(field)) {
      int holder = checkedHolder(field);
      if (inLoop) {
        out.load(holder).call(UNLOGGED, "sameAs", "(" + OBJECT + OBJECT + ")" + OBJECT);
      }
      out.op(Opcodes.DUP).store(holder);
    }
    read(field);
  }

  /** array, index -> value */
  void element(int kind, boolean inLoop) throws UntwinnableException {
    if (inLoop) {
      throw new UntwinnableException("it reads an array in a loop");
    }
    int array = unlogged.newHolder();
    int index = unlogged.newLocal(1);
    unlogged.prologue.push(0).local(Opcodes.ISTORE, index);
    unlogged.checks.load(array).local(Opcodes.ILOAD, index).push(kind);
    limit(unlogged.checks).call(UNLOGGED, "checkElement", "(" + OBJECT + "IIJ)V");
    out.op(Opcodes.DUP2).local(Opcodes.ISTORE, index).store(array);
    if (kind == Memory.REFERENCE) {
      limit(out).call(UNLOGGED, "readReferenceElement", "(" + OBJECT + "IJ)" + OBJECT);
    } else {
      limit(out.push(kind))
          .call(UNLOGGED, "readBitsElement", "(" + OBJECT + "IIJ)J")
          .fromBits(kind);
    }
  }

  /** Returns a new variable for an object whose field is to be checked at the end. */
  int checkedHolder(FieldInfo field) {
    int holder = unlogged.newHolder();
    check(unlogged.checks, holder, field);
    return holder;
  }

  /** Checks the word of a field of the object in a variable, if there is one. */
  void check(Code code, int holder, FieldInfo field) {
    code.load(holder).constant(field.offset()).push(field.shape());
    limit(code).call(UNLOGGED, "check", "(" + OBJECT + "JIJ)V");
  }

  /** holder -> value */
  void read(FieldInfo field) {
    out.constant(field.offset());
    if (!mayChange(field)) {
      out.readRaw(field);
    } else if (field.kind() == Memory.REFERENCE) {
      limit(out.push(field.shape()));
      out.call(UNLOGGED, "readReference", "(" + OBJECT + "JIJ)" + OBJECT);
    } else {
      limit(out.push(field.shape())).call(UNLOGGED, "readBits", "(" + OBJECT + "JIJ)J");
    }
    out.fromBits(field.kind());
  }

  private Code limit(Code code) {
    return code.local(Opcodes.LLOAD, unlogged.limit);
  }

  private static boolean mayChange(FieldInfo field) {
    return Catalogue.isTracked(field) && !field.isFinal();
  }
}
