package io.optimist.tests.linking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.rollBack;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.BALOAD;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;
import static org.objectweb.asm.Opcodes.V17;
import static org.objectweb.asm.Opcodes.V1_5;

import io.optimist.stm.Atomic;
import io.optimist.stm.Untracked;
import io.optimist.tests.harness.Bytecode;
import io.optimist.tests.harness.Cell;
import io.optimist.tests.tracking.foreign.Guarded;
import java.lang.invoke.MethodHandles;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Legal class files that {@code javac} seldom or never writes mean the same in a transaction. */
public class OddClassFilesIT {
  private static final String NAME = "Odd";

  /** The body has the argument in variable 1, and leaves the result on the stack. */
  private static IntUnaryOperator operator(Bytecode type, Consumer<MethodVisitor> body)
      throws Exception {
    type.method(
        "applyAsInt",
        "(I)I",
        false,
        code -> {
          body.accept(code);
          code.visitInsn(IRETURN);
        });
    return (IntUnaryOperator) type.instanceFromMemory();
  }

  private static Bytecode newType() {
    return new Bytecode(V17, NAME, IntUnaryOperator.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fieldsOfOneName(boolean isStatic) throws Exception {
    int access = isStatic ? ACC_STATIC : 0;
    Bytecode type =
        newType().field(access, "x", "LAbsent;").field(access, "x", "S").field(access, "x", "I");
    // Returns the sum of both numbers, and then stores the argument in the second.
    IntUnaryOperator swap =
        operator(
            type,
            code -> {
              for (String descriptor : new String[] {"S", "I"}) {
                if (!isStatic) {
                  code.visitVarInsn(ALOAD, 0);
                }
                code.visitFieldInsn(isStatic ? GETSTATIC : GETFIELD, NAME, "x", descriptor);
              }
              code.visitInsn(IADD);
              if (!isStatic) {
                code.visitVarInsn(ALOAD, 0);
              }
              code.visitVarInsn(ILOAD, 1);
              code.visitFieldInsn(isStatic ? PUTSTATIC : PUTFIELD, NAME, "x", "I");
            });

    assertThat(swap.applyAsInt(3)).isZero();
    assertThat(atomically(() -> swap.applyAsInt(5))).isEqualTo(3);
    assertThat(seenBeforeRollback(() -> swap.applyAsInt(9))).isEqualTo(5);
    assertThat(swap.applyAsInt(0)).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Z", "B", "C", "S"})
  void valuesAreNarrowedWhenStoredAndReturned(String descriptor) throws Exception {
    Bytecode type = newType().field(0, "small", descriptor);
    type.method(
        ACC_PRIVATE | ACC_STATIC,
        "cut",
        "(I)" + descriptor,
        null,
        code -> {
          code.visitVarInsn(ILOAD, 0);
          code.visitInsn(IRETURN);
        });
    type.method(
        ACC_STATIC,
        "read",
        "(I)I",
        Atomic.class,
        code -> {
          code.visitVarInsn(ILOAD, 0);
          code.visitMethodInsn(INVOKESTATIC, NAME, "cut", "(I)" + descriptor, false);
          code.visitInsn(IRETURN);
        });
    IntUnaryOperator twice =
        operator(
            type,
            code -> {
              code.visitVarInsn(ALOAD, 0);
              code.visitInsn(DUP);
              code.visitVarInsn(ILOAD, 1);
              code.visitFieldInsn(PUTFIELD, NAME, "small", descriptor);
              code.visitFieldInsn(GETFIELD, NAME, "small", descriptor);
              code.visitVarInsn(ILOAD, 1);
              code.visitMethodInsn(INVOKESTATIC, NAME, "read", "(I)I", false);
              code.visitInsn(IADD);
            });
    int expected =
        switch (descriptor) {
          case "Z" -> 0;
          case "C" -> 0xFFFE;
          default -> -2;
        };

    assertThat(twice.applyAsInt(0x1FFFE)).isEqualTo(2 * expected);
    assertThat(atomically(() -> twice.applyAsInt(0x1FFFE))).isEqualTo(2 * expected);
  }

  @Test
  void booleanElementIsNarrowed() throws Exception {
    IntUnaryOperator store =
        operator(
            newType(),
            code -> {
              code.visitInsn(ICONST_1);
              code.visitIntInsn(NEWARRAY, T_BOOLEAN);
              code.visitInsn(ICONST_0);
              code.visitInsn(DUP2);
              code.visitVarInsn(ILOAD, 1);
              code.visitInsn(BASTORE);
              code.visitInsn(BALOAD);
            });

    assertThat(atomically(() -> store.applyAsInt(2))).isZero();
  }

  static Stream<Named<Consumer<MethodVisitor>>> forbidden() {
    String guarded = Type.getInternalName(Guarded.class);
    return Stream.of(
        Named.of(
            "private field",
            code -> {
              code.visitLdcInsn("text");
              code.visitFieldInsn(GETFIELD, "java/lang/String", "hash", "I");
            }),
        Named.of(
            "protected method",
            code -> {
              code.visitInsn(ACONST_NULL);
              code.visitMethodInsn(INVOKEVIRTUAL, guarded, "inherited", "()I", false);
            }),
        Named.of(
            "private method",
            code ->
                code.visitMethodInsn(
                    INVOKESTATIC,
                    Type.getInternalName(OddClassFilesIT.class),
                    "newType",
                    "()" + Type.getDescriptor(Bytecode.class),
                    false)),
        Named.of(
            "class of another package", code -> code.visitTypeInsn(NEW, "java/util/TaskQueue")),
        Named.of(
            "package that is not exported",
            code ->
                code.visitMethodInsn(
                    INVOKESTATIC,
                    "jdk/internal/misc/Unsafe",
                    "getUnsafe",
                    "()Ljdk/internal/misc/Unsafe;",
                    false)),
        Named.of(
            "final field",
            code -> {
              code.visitVarInsn(ALOAD, 0);
              code.visitInsn(ICONST_1);
              code.visitFieldInsn(PUTFIELD, NAME, "fixed", "I");
            }),
        Named.of("abstract class", code -> code.visitTypeInsn(NEW, "java/lang/Number")),
        Named.of(
            "class as an interface",
            code -> {
              code.visitLdcInsn("text");
              code.visitMethodInsn(INVOKEINTERFACE, "java/lang/String", "length", "()I", true);
            }));
  }

  @ParameterizedTest
  @MethodSource("forbidden")
  void instructionThatCannotLinkThrowsTheSame(Consumer<MethodVisitor> instruction)
      throws Exception {
    IntUnaryOperator broken =
        operator(
            newType().field(ACC_FINAL, "fixed", "I"),
            instruction.andThen(code -> code.visitInsn(ICONST_0)));
    Throwable outside = catchThrowable(() -> broken.applyAsInt(0));

    assertThat(outside).isInstanceOf(IncompatibleClassChangeError.class);
    assertThatThrownBy(() -> atomically(() -> broken.applyAsInt(0))).hasSameClassAs(outside);
  }

  static IntStream slotCounts() {
    return IntStream.of(243, 244, 250, 251, 252, 253, 254, 255);
  }

  /**
   * Calls a tracked, an atomic and an untracked method, each of which returns its last argument.
   */
  @ParameterizedTest
  @MethodSource("slotCounts")
  void manyParameters(int slots) throws Exception {
    var type = new Bytecode(slots % 2 == 0 ? V17 : V1_5, NAME, IntUnaryOperator.class);
    Class<?>[] annotations = {null, Atomic.class, Untracked.class};
    String ofInstance = "(" + "I".repeat(slots - 1) + ")I";
    String ofClass = "(" + "I".repeat(slots) + ")I";
    for (int i = 0; i < annotations.length; i++) {
      boolean counts = annotations[i] != Untracked.class;
      Consumer<MethodVisitor> returnLast =
          code -> {
            code.visitVarInsn(ILOAD, slots - 1);
            code.visitInsn(IRETURN);
          };
      type.method(ACC_STATIC, "s" + i, ofClass, annotations[i], returnLast);
      type.method(
          ACC_PUBLIC,
          "m" + i,
          ofInstance,
          annotations[i],
          counts ? ((Consumer<MethodVisitor>) type::increment).andThen(returnLast) : returnLast);
    }
    IntUnaryOperator sum =
        operator(
            type,
            code -> {
              code.visitInsn(ICONST_0);
              for (int i = 0; i < annotations.length; i++) {
                IntStream.range(0, slots).forEach(slot -> code.visitVarInsn(ILOAD, 1));
                code.visitMethodInsn(INVOKESTATIC, NAME, "s" + i, ofClass, false);
                code.visitInsn(IADD);
                code.visitVarInsn(ALOAD, 0);
                IntStream.range(1, slots).forEach(slot -> code.visitVarInsn(ILOAD, 1));
                code.visitMethodInsn(INVOKEVIRTUAL, NAME, "m" + i, ofInstance, false);
                code.visitInsn(IADD);
              }
            });

    assertThat(sum.applyAsInt(7)).isEqualTo(42);
    // Enough calls for each site to get its test.
    assertThat(seenBeforeRollback(() -> IntStream.range(0, 10).map(sum).sum())).isEqualTo(270);
    assertThat(((IntSupplier) sum).getAsInt()).isEqualTo(2);
  }

  @Test
  void untrackedMembersThatNameAnAbsentClass() throws Exception {
    Bytecode type = newType();
    Consumer<MethodVisitor> returnNull =
        code -> {
          code.visitInsn(ACONST_NULL);
          code.visitInsn(ARETURN);
        };
    String descriptor = "(LAbsent;)LAbsent;";
    type.method(ACC_STATIC, "ofClass", descriptor, Untracked.class, returnNull);
    type.method(ACC_PRIVATE, "own", descriptor, Untracked.class, returnNull);
    type.method(ACC_PUBLIC, "open", descriptor, Untracked.class, returnNull);
    type.method(
        ACC_PRIVATE,
        "<init>",
        "(LAbsent;)V",
        Untracked.class,
        code -> {
          code.visitVarInsn(ALOAD, 0);
          code.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
          code.visitInsn(RETURN);
        });
    IntUnaryOperator calls =
        operator(
            type,
            code -> {
              code.visitTypeInsn(NEW, NAME);
              code.visitInsn(DUP);
              code.visitInsn(ACONST_NULL);
              code.visitMethodInsn(INVOKESPECIAL, NAME, "<init>", "(LAbsent;)V", false);
              code.visitVarInsn(ALOAD, 0);
              code.visitInsn(ACONST_NULL);
              code.visitMethodInsn(INVOKESTATIC, NAME, "ofClass", descriptor, false);
              code.visitMethodInsn(INVOKESPECIAL, NAME, "own", descriptor, false);
              code.visitMethodInsn(INVOKEVIRTUAL, NAME, "open", descriptor, false);
              code.visitInsn(POP);
              code.visitVarInsn(ILOAD, 1);
            });

    assertThat(atomically(() -> calls.applyAsInt(4))).isEqualTo(4);
  }

  /** The bootstrap method of a constant that is a new object each time that it runs. */
  public static Object newCell(MethodHandles.Lookup lookup, String name, Class<?> type) {
    return new Cell();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dynamicConstantHasOneValue(boolean outsideFirst) throws Exception {
    var bootstrap =
        new Handle(
            H_INVOKESTATIC,
            Type.getInternalName(OddClassFilesIT.class),
            "newCell",
            Type.getMethodDescriptor(
                getClass()
                    .getMethod("newCell", MethodHandles.Lookup.class, String.class, Class.class)),
            false);
    var constant = new ConstantDynamic("cell", "Ljava/lang/Object;", bootstrap);
    var type = new Bytecode(V17, NAME, Supplier.class);
    type.method(
        "get",
        "()Ljava/lang/Object;",
        false,
        code -> {
          code.visitLdcInsn(constant);
          code.visitInsn(ARETURN);
        });
    var cells = (Supplier<?>) type.instanceFromMemory();

    Object first = outsideFirst ? cells.get() : atomically(cells::get);
    rollBack(() -> ((Cell) cells.get()).value++);

    assertThat(first).isSameAs(cells.get()).isSameAs(atomically(cells::get));
    assertThat(((Cell) first).value).isZero();
  }
}
