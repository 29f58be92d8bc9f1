package io.optimist.stm.internal.agent.twin;

import static io.optimist.stm.internal.agent.twin.Signatures.GLANCES;
import static io.optimist.stm.internal.agent.twin.Signatures.OBJECT;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;

/** Writes one method's reads into a glance, each with a variable to remember it and a check. */
final class GlanceReads {
  private final GlanceMethod glance;
  private final Code out;
  private final Class<?> reader;

  GlanceReads(GlanceMethod glance, Class<?> reader) {
    this.glance = glance;
    this.reader = reader;
    out = glance.body;
  }

  /** holder, unless the field is static -> value */
  void field(FieldInsnNode access, boolean inLoop) throws UntwinnableException {
    boolean isStatic = access.getOpcode() == Opcodes.GETSTATIC;
    Class<?> owner = Members.tryLoad(reader, access.owner);
    FieldInfo field = Members.resolveField(owner, access.name, access.desc);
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
        out.load(holder).call(GLANCES, "sameAs", "(" + OBJECT + OBJECT + ")" + OBJECT);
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
    int array = glance.newHolder();
    int index = glance.newLocal(1);
    glance.prologue.push(0).local(Opcodes.ISTORE, index);
    glance.checks.load(array).local(Opcodes.ILOAD, index).push(kind);
    limit(glance.checks).call(GLANCES, "checkElement", "(" + OBJECT + "IIJ)V");
    out.op(Opcodes.DUP2).local(Opcodes.ISTORE, index).store(array);
    if (kind == Memory.REFERENCE) {
      limit(out).call(GLANCES, "readReferenceElement", "(" + OBJECT + "IJ)" + OBJECT);
    } else {
      limit(out.push(kind)).call(GLANCES, "readBitsElement", "(" + OBJECT + "IIJ)J").fromBits(kind);
    }
  }

  /** Returns a new variable for an object whose field is to be checked at the end. */
  int checkedHolder(FieldInfo field) {
    int holder = glance.newHolder();
    check(glance.checks, holder, field);
    return holder;
  }

  /** Checks the word of a field of the object in a variable, if there is one. */
  void check(Code code, int holder, FieldInfo field) {
    code.load(holder).constant(field.offset()).push(field.shape());
    limit(code).call(GLANCES, "check", "(" + OBJECT + "JIJ)V");
  }

  /** holder -> value */
  void read(FieldInfo field) {
    out.constant(field.offset());
    if (!mayChange(field)) {
      FieldRewriter.readRaw(out, field);
    } else if (field.kind() == Memory.REFERENCE) {
      limit(out.push(field.shape()));
      out.call(GLANCES, "readReference", "(" + OBJECT + "JIJ)" + OBJECT);
    } else {
      limit(out.push(field.shape())).call(GLANCES, "readBits", "(" + OBJECT + "JIJ)J");
    }
    out.fromBits(field.kind());
  }

  private Code limit(Code code) {
    return code.local(Opcodes.LLOAD, glance.limit);
  }

  private static boolean mayChange(FieldInfo field) {
    return Catalogue.isTracked(field) && !field.isFinal();
  }
}
