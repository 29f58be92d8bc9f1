package io.optimist.stm.internal.agent.twin;

import java.util.Map;
import org.objectweb.asm.tree.AbstractInsnNode;

/** What an {@code invokedynamic} in a twin stands for. It is linked when it is first reached. */
public final class Site {
  /** The sorts of site. Those that call take the transaction last, and the others do not. */
  public enum Kind {
    /** A call, in whatever way its target has to run, or an access to a field that was missing. */
    CALL,
    /** A call whose receiver is known not to be null. */
    CALL_ON_SELF,
    /** A {@code new} with its constructor. The receiver is null, and the object is returned. */
    CREATE,
    /** A constructor's call of another on the same object, which is returned. */
    CHAIN,
    /** A call or a creation, as it is, of an object that never leaves the method. */
    LOCAL,

    /** The twinned method itself, as it is, for arguments that make it harmless. */
    HARMLESS_SELF,
    /** The twinned atomic method's original body, irrevocably. */
    BYPASS,
    /** An exception in place of the twinned atomic method, which is too large to track. */
    REFUSAL,
    /** The original's own {@code invokedynamic}. */
    DYNAMIC,
    /** A constant that only the original's class may resolve. */
    CONSTANT,
    /** Initialises the class of a {@code new}, or that declares a static field, and returns it. */
    CLASS
  }

  public final Kind kind;

  /** The original instruction. */
  public final AbstractInsnNode instruction;

  /** Which of the method's {@code invokedynamic} instructions that is, in all its twins; or -1. */
  public final int ordinal;

  /** For a call: the arguments that are fresh, as {@link Freshness} numbers them. */
  public int freshArguments;

  /** For a call that gives an iterator: whether nothing is done with it but to step it. */
  public boolean onlySteps;

  /** Returns the index that the name of a site's instruction holds after its first letter. */
  public static int indexOf(String siteName) {
    return Integer.parseInt(siteName, 1, siteName.length(), 10);
  }

  Site(Kind kind, AbstractInsnNode instruction, int ordinal) {
    this.ordinal = ordinal;
    this.kind = kind;
    this.instruction = instruction.clone(Map.of()); // Lets the rest of the code go.
  }
}
