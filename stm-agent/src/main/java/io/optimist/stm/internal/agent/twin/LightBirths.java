package io.optimist.stm.internal.agent.twin;

import io.optimist.stm.internal.agent.bytecode.Code;
import io.optimist.stm.internal.agent.bytecode.Signatures;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.runtime.admission.SequenceLock;
import io.optimist.stm.internal.runtime.fast.ReadersObjects;
import java.util.Iterator;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.LabelNode;

/** Has a light twin list what it makes, for a reader that keeps such a list. */
final class LightBirths {
  private static final String LIST = Type.getInternalName(ReadersObjects.class);

  private LightBirths() {}

  /**
   * object -> object. The test is the twin's own, and so has a profile of its own: where it has
   * never passed, the JIT can still remove the object.
   */
  static Code record(Code code, Draft draft) {
    LabelNode done = new LabelNode();
    draft.pushContext(code).op(Opcodes.L2I).push(SequenceLock.KEEPS_OBJECTS).op(Opcodes.IAND);
    code.jump(Opcodes.IFEQ, done).op(Opcodes.DUP);
    return code.call(LIST, "add", "(" + Signatures.OBJECT + ")V").add(done);
  }

  /** The JDK's iterators are mostly known to be fresh where they are used. */
  static boolean isWorthRecording(ClassInfo type) {
    return type.layout() != 0
        && !(type.isPlatform() && Iterator.class.isAssignableFrom(type.type()));
  }
}
