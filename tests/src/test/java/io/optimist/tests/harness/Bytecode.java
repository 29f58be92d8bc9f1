package io.optimist.tests.harness;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;

import io.optimist.stm.Atomic;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes class files that {@code javac} will not. Each class has a public constructor, a field
 * {@code int count}, and implements {@link IntSupplier} to show it.
 */
public final class Bytecode {
  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
  private final String name;

  public Bytecode(int version, String name, Class<?> role) {
    this.name = name;
    String[] interfaces = {Type.getInternalName(IntSupplier.class), Type.getInternalName(role)};
    writer.visit(version, ACC_PUBLIC | ACC_SUPER, name, null, "java/lang/Object", interfaces);
    writer.visitField(ACC_PRIVATE, "count", "I", null, null).visitEnd();
    method(
        "<init>",
        "()V",
        false,
        code -> {
          code.visitVarInsn(ALOAD, 0);
          code.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
          code.visitInsn(RETURN);
        });
    method(
        "getAsInt",
        "()I",
        false,
        code -> {
          code.visitVarInsn(ALOAD, 0);
          code.visitFieldInsn(GETFIELD, name, "count", "I");
          code.visitInsn(IRETURN);
        });
  }

  public Bytecode method(
      String method, String descriptor, boolean atomic, Consumer<MethodVisitor> body) {
    return method(ACC_PUBLIC, method, descriptor, atomic ? Atomic.class : null, body);
  }

  /** Adds a method with the given annotation, or with none for null. */
  public Bytecode method(
      int access,
      String method,
      String descriptor,
      Class<?> annotation,
      Consumer<MethodVisitor> body) {
    MethodVisitor code = writer.visitMethod(access, method, descriptor, null, null);
    if (annotation != null) {
      code.visitAnnotation(Type.getDescriptor(annotation), true).visitEnd();
    }
    code.visitCode();
    body.accept(code);
    code.visitMaxs(0, 0);
    code.visitEnd();
    return this;
  }

  /** Adds {@code void method()}, which increments the count in as many 10-byte statements. */
  public Bytecode counting(String method, boolean atomic, int increments) {
    return method(
        method,
        "()V",
        atomic,
        code -> {
          for (int i = 0; i < increments; i++) {
            increment(code);
          }
          code.visitInsn(RETURN);
        });
  }

  public Bytecode field(int access, String field, String descriptor) {
    writer.visitField(access, field, descriptor, null, null).visitEnd();
    return this;
  }

  /** Emits {@code count++}. */
  public void increment(MethodVisitor code) {
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(DUP); // this, this
    code.visitFieldInsn(GETFIELD, name, "count", "I");
    code.visitInsn(ICONST_1);
    code.visitInsn(IADD); // this, count + 1
    code.visitFieldInsn(PUTFIELD, name, "count", "I");
  }

  public void writeTo(Path directory) throws IOException {
    Files.write(directory.resolve(name + ".class"), writer.toByteArray());
  }

  /**
   * An instance of the class, loaded from a file in the directory as a library's class would be.
   */
  public Object instanceFrom(Path directory) throws IOException, ReflectiveOperationException {
    writeTo(directory);
    var loader =
        new URLClassLoader(new URL[] {directory.toUri().toURL()}, Bytecode.class.getClassLoader());
    return loader.loadClass(name).getConstructor().newInstance();
  }

  /** An instance of the class, defined by a loader that has no class file to show for it. */
  public Object instanceFromMemory() throws ReflectiveOperationException {
    byte[] bytes = writer.toByteArray();
    var loader =
        new ClassLoader(Bytecode.class.getClassLoader()) {
          @Override
          protected Class<?> findClass(String wanted) throws ClassNotFoundException {
            return wanted.equals(name)
                ? defineClass(name, bytes, 0, bytes.length)
                : super.findClass(wanted);
          }
        };
    return loader.loadClass(name).getConstructor().newInstance();
  }
}
