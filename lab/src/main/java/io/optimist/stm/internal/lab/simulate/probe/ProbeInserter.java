package io.optimist.stm.internal.lab.simulate.probe;

import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Threads;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Puts a call of {@link Probes} before each access to memory in one method. */
final class ProbeInserter {
  private static final String PROBES = Type.getInternalName(Probes.class);
  private static final String MEMORY = Type.getInternalName(Memory.class);
  private static final String LOCATION = "(Ljava/lang/Object;J";

  /** The methods that {@link Probes} has a stand-in for. */
  private static final Map<String, Set<String>> REPLACED =
      Map.of(
          "java/lang/Thread",
          Set.of("onSpinWait", "yield"),
          "java/lang/System",
          Set.of("nanoTime", "identityHashCode"),
          "java/lang/ref/WeakReference",
          Set.of("refersTo"),
          "java/util/concurrent/locks/LockSupport",
          Set.of("parkNanos"),
          "java/util/concurrent/locks/ReentrantLock",
          Set.of("lock", "tryLock", "unlock", "hasQueuedThreads"),
          Type.getInternalName(Threads.class),
          Set.of("nextRandom"));

  private static final Type OBJECT = Type.getType(Object.class);

  // By an array instruction's distance from IALOAD, or from IASTORE.
  private static final int[] ELEMENT_SIZES = {4, 8, 4, 8, 4, 1, 2, 2};
  private static final Type[] ELEMENT_TYPES = {
    Type.INT_TYPE,
    Type.LONG_TYPE,
    Type.FLOAT_TYPE,
    Type.DOUBLE_TYPE,
    OBJECT,
    Type.INT_TYPE,
    Type.INT_TYPE,
    Type.INT_TYPE
  };

  private final RuntimeClasses classes;
  private final MethodNode method;

  ProbeInserter(RuntimeClasses classes, MethodNode method) {
    this.classes = classes;
    this.method = method;
  }

  /** Initialisers and synchronized methods are left out: no other core may run in their midst. */
  void insert() {
    if (method.name.startsWith("<") || (method.access & Opcodes.ACC_SYNCHRONIZED) != 0) {
      return;
    }
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      InsnList probe = new InsnList();
      int opcode = instruction.getOpcode();
      if (instruction instanceof FieldInsnNode field) {
        probeField(field, probe);
      } else if (instruction instanceof MethodInsnNode call) {
        probeCall(call, probe);
      } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
        probeElement(opcode - Opcodes.IALOAD, Probes.READ, probe);
      } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
        probeElement(opcode - Opcodes.IASTORE, Probes.WRITE, probe);
      } else if (opcode == Opcodes.MONITORENTER || opcode == Opcodes.MONITOREXIT) {
        call(probe, "holdMonitors", "(I)V", opcode == Opcodes.MONITORENTER ? 1 : -1);
      }
      method.instructions.insertBefore(instruction, probe);
    }
  }

  private void probeField(FieldInsnNode access, InsnList probe) {
    RuntimeClasses.Probed field = classes.find(access.owner, access.name);
    if (field == null) {
      return;
    }
    int opcode = access.getOpcode();
    boolean reads = opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC;
    int kind = reads ? Probes.READ : field.isVolatile() ? Probes.ATOMIC : Probes.WRITE;
    boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
    probe.add(new InsnNode(isStatic ? Opcodes.ACONST_NULL : Opcodes.DUP));
    call(probe, "accessField", "(Ljava/lang/Object;II)V", field.number(), kind);
    if (opcode == Opcodes.PUTFIELD) {
      setAside(probe, List.of(Type.getType(access.desc))); // holder, value
    }
  }

  private void probeElement(int sort, int kind, InsnList probe) {
    probe.add(new InsnNode(Opcodes.DUP2)); // array, index
    call(probe, "accessElement", "(Ljava/lang/Object;III)V", ELEMENT_SIZES[sort], kind);
    if (kind == Probes.WRITE) {
      setAside(probe, List.of(ELEMENT_TYPES[sort])); // array, index, value
    }
  }

  private void probeCall(MethodInsnNode call, InsnList probe) {
    String owner = classes.outsideAncestor(call.owner);
    List<Type> arguments = List.of(Type.getArgumentTypes(call.desc));
    if (REPLACED.getOrDefault(owner, Set.of()).contains(call.name)) {
      replace(call, owner);
    } else if (owner.equals(MEMORY)) {
      probeMemory(call, arguments, probe);
    } else if (owner.startsWith("java/util/concurrent/atomic/")
        && call.getOpcode() == Opcodes.INVOKEVIRTUAL) {
      probe.add(new InsnNode(Opcodes.DUP));
      probe.add(new InsnNode(Opcodes.LCONST_0));
      call(
          probe, "access", LOCATION + "I)V", call.name.equals("get") ? Probes.READ : Probes.ATOMIC);
      setAside(probe, arguments); // atomic, arguments
    }
  }

  private void probeMemory(MethodInsnNode call, List<Type> arguments, InsnList probe) {
    if (call.name.equals("fullFence")) {
      call(probe, "fence", "()V");
    } else if (call.desc.startsWith(LOCATION)) {
      int kind =
          call.name.startsWith("get") && !call.name.startsWith("getAnd")
              ? Probes.READ
              : call.name.startsWith("put") ? Probes.WRITE : Probes.ATOMIC;
      probe.add(new InsnNode(Opcodes.DUP));
      probe.add(new VarInsnNode(Opcodes.LLOAD, method.maxLocals)); // The offset, as set aside.
      call(probe, "access", LOCATION + "I)V", kind);
      setAside(probe, arguments.subList(1, arguments.size())); // holder, offset, values
    }
  }

  private static void replace(MethodInsnNode call, String owner) {
    if (call.getOpcode() != Opcodes.INVOKESTATIC) {
      String receiver = owner.replace("WeakReference", "Reference");
      call.desc = "(L" + receiver + ";" + call.desc.substring(1);
    }
    call.setOpcode(Opcodes.INVOKESTATIC);
    call.owner = PROBES;
  }

  /** Has the top of the stack wait in new local variables while the probe runs. */
  private void setAside(InsnList probe, List<Type> values) {
    int local = method.maxLocals;
    for (Type value : values) {
      probe.insert(new VarInsnNode(value.getOpcode(Opcodes.ISTORE), local));
      probe.add(new VarInsnNode(value.getOpcode(Opcodes.ILOAD), local));
      local += value.getSize();
    }
  }

  private static void call(InsnList probe, String name, String descriptor, int... constants) {
    for (int constant : constants) {
      probe.add(new LdcInsnNode(constant));
    }
    probe.add(new MethodInsnNode(Opcodes.INVOKESTATIC, PROBES, name, descriptor));
  }
}
