package io.optimist.stm.internal.agent.bytecode;

import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Names and descriptors for generated code. In a twin every reference is an {@code Object}, so
 * neither verifying nor linking it loads a class that the original would not.
 */
public final class Signatures {
  public static final String OBJECT = "Ljava/lang/Object;";
  public static final String LOOKUP = "Ljava/lang/invoke/MethodHandles$Lookup;";
  public static final String ENTRIES = "io/optimist/stm/internal/runtime/entry/Entries";
  public static final String BOOTSTRAPS = "io/optimist/stm/internal/agent/link/Bootstraps";

  /** The method of a twin's class that runs it as a transaction. */
  public static final String ENTRY_STUB = "$atomic";

  /** The method of a hidden class that tries the fast engine ahead of that. */
  public static final String FAST_ENTRY = "$fast";

  public static final String TRANSACTION_CLASS =
      "io/optimist/stm/internal/runtime/attempt/Transaction";
  public static final String TRANSACTION = "L" + TRANSACTION_CLASS + ";";
  public static final String CLASS = "Ljava/lang/Class;";
  public static final String NESTING = "io/optimist/stm/internal/runtime/attempt/Nesting";
  public static final String MEMORY = "io/optimist/stm/internal/jdk/Memory";
  public static final String FIELDS = "io/optimist/stm/internal/barrier/Fields";
  public static final String ELEMENTS = "io/optimist/stm/internal/barrier/Elements";
  public static final String INSTANCES = "io/optimist/stm/internal/barrier/Instances";
  public static final String SEARCHES = "io/optimist/stm/internal/barrier/Searches";
  public static final String LIGHT_FIELDS = "io/optimist/stm/internal/barrier/LightFields";
  public static final String FAST_CHECKS = "io/optimist/stm/internal/runtime/fast/FastChecks";
  public static final String UNLOGGED = "io/optimist/stm/internal/barrier/Unlogged";
  public static final String UNLOGGED_ATTEMPT =
      "io/optimist/stm/internal/runtime/unlogged/UnloggedAttempt";

  /** The JVM allows 255, of which the transaction and the handles around a call take several. */
  private static final int MOST_SLOTS = 244;

  private Signatures() {}

  /** Returns a descriptor with its references erased, and a receiver first if there is one. */
  public static String erase(String descriptor, boolean hasReceiver) {
    return erase(descriptor, hasReceiver, "", erase(Type.getReturnType(descriptor)));
  }

  /** Returns the descriptor of a method's twin. That of a constructor returns the object. */
  public static String twin(String name, String descriptor, boolean hasReceiver) {
    String result = name.equals("<init>") ? OBJECT : erase(Type.getReturnType(descriptor));
    return erase(packed(descriptor), hasReceiver, TRANSACTION, result);
  }

  /** Returns the descriptor of a method's light twin, which ends with a token. */
  public static String lightTwin(String name, String descriptor, boolean hasReceiver) {
    return twin(name, descriptor, hasReceiver).replace(TRANSACTION + ")", "J)");
  }

  /** Returns whether a method has so many parameters that its twin takes them in an array. */
  public static boolean isWide(String descriptor) {
    return descriptor.length() > MOST_SLOTS / 2 && slotsWithReceiver(descriptor) > MOST_SLOTS;
  }

  /** Returns the descriptor with one array for its parameters if it is wide, or else as it is. */
  public static String packed(String descriptor) {
    return isWide(descriptor) ? "([" + OBJECT + ")" + Type.getReturnType(descriptor) : descriptor;
  }

  /** Returns the local variables that the parameters and a receiver take, even if there is none. */
  public static int slotsWithReceiver(String descriptor) {
    return Type.getArgumentsAndReturnSizes(descriptor) >> 2;
  }

  public static Handle bootstrap(String name) {
    return new Handle(
        Opcodes.H_INVOKESTATIC,
        BOOTSTRAPS,
        name,
        "("
            + LOOKUP
            + "Ljava/lang/String;Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;",
        false);
  }

  private static String erase(String descriptor, boolean hasReceiver, String last, String result) {
    StringBuilder erased = new StringBuilder(hasReceiver ? "(" + OBJECT : "(");
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      erased.append(erase(parameter));
    }
    return erased.append(last).append(')').append(result).toString();
  }

  private static String erase(Type type) {
    return type.getSort() >= Type.ARRAY ? OBJECT : type.getDescriptor();
  }

  /** Returns the local variable of each parameter, counted from the first one's. */
  public static int[] slotsOf(Type[] parameters) {
    int[] slots = new int[parameters.length];
    for (int i = 1; i < slots.length; i++) {
      slots[i] = slots[i - 1] + parameters[i - 1].getSize();
    }
    return slots;
  }
}
