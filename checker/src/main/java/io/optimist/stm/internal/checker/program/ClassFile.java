package io.optimist.stm.internal.checker.program;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** The bytes of a class, and where they are from. */
final class ClassFile {
  private static final int MAGIC = 0xCAFEBABE;
  private static final int VERSION_OFFSET = 6;
  private static final int VERSION_OF_JAVA_0 = 44;

  private final String source;
  private final byte[] bytes;

  ClassFile(String source, byte[] bytes) {
    this.source = source;
    this.bytes = bytes;
  }

  String source() {
    return source;
  }

  ClassNode parse() {
    if (bytes.length < VERSION_OFFSET + 2 || ByteBuffer.wrap(bytes).getInt() != MAGIC) {
      throw new UnreadableException(source, "not a class file");
    }
    try {
      ClassNode node = new ClassNode();
      new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
      requireNonNull(node.name);
      return node;
    } catch (RuntimeException | OutOfMemoryError e) { // A damaged length asks for a huge array.
      int java = ByteBuffer.wrap(bytes).getShort(VERSION_OFFSET) - VERSION_OF_JAVA_0;
      throw new UnreadableException(
          source,
          String.valueOf(e.getMessage()).contains("version")
              ? "compiled for Java " + java + ", which is too new; compile for an earlier release"
              : "damaged class file");
    }
  }

  /** Reads a class of the running JDK, however new that is. */
  static @Nullable ClassFile ofJdk(String name) {
    try (InputStream stream =
        ClassLoader.getPlatformClassLoader().getResourceAsStream(name + ".class")) {
      if (stream == null) {
        return null;
      }
      byte[] bytes = stream.readAllBytes();
      ByteBuffer.wrap(bytes).putShort(VERSION_OFFSET, (short) Opcodes.V17);
      return new ClassFile(name, bytes);
    } catch (IOException e) {
      throw new UnreadableException(name, "cannot be read from the JDK");
    }
  }
}
