package io.optimist.integration.agents;

import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.integration.Jars;
import io.optimist.stm.Stm;
import io.optimist.tests.harness.Jvm;
import io.optimist.tests.harness.Outcome;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.Mockito;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

class MockitoIT {
  private static final String STM = "-javaagent:" + Jvm.agentJar();
  private static final String DISPATCHER =
      "org/mockito/internal/creation/bytebuddy/inject/MockMethodDispatcher";

  static final class OneTransaction {
    public static void main(String[] args) {
      System.out.println(Stm.atomic(Stm::inTransaction));
    }
  }

  @Test
  void listedFirst() throws Exception {
    assertMocksAnswer(Jvm.withoutAgent().options(mockito(), STM).run(Mocked.class));
  }

  @Test
  void listedSecond() throws Exception {
    assertMocksAnswer(Jvm.withoutAgent().options(STM, mockito()).run(Mocked.class));
  }

  @Test
  void inUseBeforeTheAgentAttaches() throws Exception {
    assertMocksAnswer(Jvm.withoutAgent().options(mockito()).run(Mocked.class, "attach"));
  }

  @Test
  void versionWithOtherInternalsIsNamedOnce(@TempDir Path folder) throws Exception {
    var empty = new ClassWriter(0);
    empty.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, DISPATCHER, null, "java/lang/Object", null);
    Path file = folder.resolve(DISPATCHER + ".class");
    Files.createDirectories(file.getParent());
    Files.write(file, empty.toByteArray());

    Outcome outcome =
        Jvm.withAgent().options("-Xbootclasspath/a:" + folder).run(OneTransaction.class);

    assertThat(outcome.output()).containsExactly("true");
    assertThat(outcome.err()).containsOnlyOnce("this version of Mockito is not supported");
  }

  private static String mockito() throws URISyntaxException {
    return "-javaagent:" + Jars.of(Mockito.class);
  }

  private static void assertMocksAnswer(Outcome outcome) {
    assertThat(outcome.output())
        .containsExactly(
            "before mocking: 11 0",
            "final class: 71",
            "atomic method: 500 500",
            "spy: 8 8",
            "class of the JDK: 8",
            "loop over it: 3",
            "static method: 15",
            "calls recorded: 1 1 1, total 3",
            "real objects: 2 [], irrevocable 0");
  }
}
