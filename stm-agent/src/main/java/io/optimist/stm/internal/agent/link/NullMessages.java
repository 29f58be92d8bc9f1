package io.optimist.stm.internal.agent.link;

import java.util.StringJoiner;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Words a call on null as the JVM begins to. */
final class NullMessages {
  private NullMessages() {}

  static String cannotInvoke(MethodInsnNode call) {
    StringJoiner parameters = new StringJoiner(", ", "(", ")");
    for (Type parameter : Type.getArgumentTypes(call.desc)) {
      parameters.add(name(parameter));
    }
    return "Cannot invoke \""
        + name(Type.getObjectType(call.owner))
        + "."
        + call.name
        + parameters
        + "\"";
  }

  private static String name(Type type) {
    String name = type.getClassName();
    String element = name.replace("[]", "");
    return element.equals("java.lang.Object") || element.equals("java.lang.String")
        ? name.substring("java.lang.".length())
        : name;
  }
}
