package io.optimist.stm.internal.agent.weave;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.internal.runtime.word.Words;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

class ClassScanTest {
  @ParameterizedTest
  @CsvSource({
    "java/lang/Long, false",
    "java/lang/Math, false",
    "java/util/Map, false",
    "java/util/HashMap, true",
    "java/math/BigDecimal, true"
  })
  void readsWhatAsmReadsAndAddsOneField(String name, boolean mutable) throws IOException {
    byte[] bytes;
    try (InputStream file = ClassLoader.getSystemResourceAsStream(name + ".class")) {
      bytes = file.readAllBytes();
    }
    ClassNode before = parse(bytes);
    var scan = new ClassScan(bytes);
    assertThat(scan.className()).isEqualTo(name);
    assertThat(scan.superName()).isEqualTo(before.superName);
    assertThat(scan.hasMutableInstanceField()).isEqualTo(mutable);

    ClassNode after = parse(scan.withWord());
    assertThat(after.fields.get(0).name).isEqualTo(Words.FIELD);
    assertThat(after.fields).hasSize(before.fields.size() + 1);
    assertThat(after.methods).hasSameSizeAs(before.methods);
    assertThat(new ClassScan(scan.withWord()).hasRoomForWord()).isFalse();
  }

  private static ClassNode parse(byte[] bytes) {
    var node = new ClassNode();
    new ClassReader(bytes).accept(node, 0);
    return node;
  }
}
