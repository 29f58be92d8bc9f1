package io.optimist.tests.structure;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.optimist.tests.harness.OwnJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which module may use which packages, checked on the classes as compiled, before shading. */
@OwnJvm
class ArchitectureIT {
  private static final List<String> MODULES =
      List.of(
          "stm-core",
          "policies",
          "stm-agent",
          "checker",
          "stm-guard",
          "stm-maven-plugin",
          "datastructures",
          "lab",
          "benchmarks",
          "examples");
  private static final String ROOT = "io.optimist.stm";

  private static JavaClasses product;

  @BeforeAll
  static void importClasses() {
    List<Path> folders =
        MODULES.stream().map(name -> Path.of("..", name, "target/classes")).toList();
    assertThat(folders)
        .as("every module's classes; run 'mvn compile' first")
        .allMatch(Files::isDirectory);
    product = new ClassFileImporter().importPaths(folders);
  }

  @AfterAll
  static void forgetClasses() {
    product = null;
  }

  /** A leading {@code ~} stands for the project's root package. */
  @ParameterizedTest
  @CsvSource({
    "stm-core, jdk.internal..",
    "policies, ~.spi ~.internal.jit ~.internal.runtime.admission",
    "stm-agent, ~ ~.spi ~.internal ~.internal.barrier ~.internal.jdk ~.internal.jit"
        + " ~.internal.runtime.. ~.internal.policy org.objectweb.asm.. net.bytebuddy.agent jdk.jfr",
    "checker, ~.internal.agent.catalogue ~.internal.agent.config org.objectweb.asm..",
    "stm-guard, net.bytebuddy..",
    "stm-maven-plugin, ~.guard ~.internal.checker net.bytebuddy.. org.apache.maven.."
        + " org.codehaus.plexus.util.xml",
    "datastructures, ~",
    "lab, ~ ~.spi ~.internal.checker ~.internal.jdk ~.internal.runtime.. ~.internal.policy"
        + " ~..datastructures com.fasterxml.jackson.. org.jsoup.."
        + " com.github.freva.asciitable picocli org.objectweb.asm..",
    "benchmarks, ~ ~..datastructures ~.internal.lab.. picocli org.openjdk.jmh.."
        + " scala.. org.multiverse.. clojure.. com.sun.management",
    "examples, ~ ~.spi org.apache.commons.collections.."
  })
  void moduleUsesOnlyItselfJavaAnd(String module, String packages) {
    String[] allowed =
        Stream.of((packages + " java.. javax.. org.jspecify..").split(" ", -1))
            .map(name -> name.replace("~", ROOT))
            .toArray(String[]::new);

    classes()
        .that(belongTo(module))
        .should()
        .onlyDependOnClassesThat(
            belongTo(module).or(JavaClass.Predicates.resideInAnyPackage(allowed)))
        .check(product);
  }

  @Test
  void corePackagesUseOnlyLowerOnes() {
    assertLayers(
        "stm-core",
        ROOT + ".internal",
        "jit jdk runtime.setup runtime.word runtime.log runtime.abort runtime.waiting"
            + " runtime.admission runtime.validation runtime.scope runtime.write runtime.search runtime.attempt"
            + " runtime.entry runtime.unlogged runtime.fast runtime barrier .");
  }

  @Test
  void agentPackagesUseOnlyLowerOnes() {
    assertLayers(
        "stm-agent",
        ROOT + ".internal.agent",
        "attach config classes patch catalogue model bytecode confinement search unlogged twin define stack link"
            + " weave report .");
  }

  @Test
  void checkerPackagesUseOnlyLowerOnes() {
    assertLayers("checker", ROOT + ".internal.checker", "program jdk heap flow model rules .");
  }

  /** The API calls down into the runtime, which knows only its annotations and exceptions. */
  @Test
  void coreDoesNotCallTheApi() {
    noClasses()
        .that(belongTo("stm-core"))
        .and()
        .resideInAPackage(ROOT + ".internal..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(ROOT + ".(Stm|StmStats|TransactionLocal)")
        .check(product);
  }

  @Test
  void jdkInternalsStayInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".internal.jdk")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jdk.internal..", "sun..")
        .check(product);
  }

  @Test
  void spiKnowsNothingInternal() {
    noClasses()
        .that()
        .resideInAPackage(ROOT + ".spi")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ROOT + ".internal..")
        .check(product);
  }

  @Test
  void policiesDoNotKnowEachOther() {
    slices().matching(ROOT + ".internal.policy.(*)").should().notDependOnEachOther().check(product);
  }

  @Test
  void attachingNamesNothingThatBelongsOnTheBootClassPath() {
    String attach = ROOT + ".internal.agent.attach";
    classes()
        .that()
        .resideInAPackage(attach)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(attach, "java..", "net.bytebuddy.agent", "org.jspecify..")
        .check(product);
  }

  /** The layers come lowest first, and must name every package. A dot is the parent itself. */
  private static void assertLayers(String module, String parent, String layers) {
    List<String> packages =
        Stream.of(layers.split(" ", -1))
            .map(name -> name.equals(".") ? parent : parent + "." + name)
            .toList();
    classes()
        .that(belongTo(module))
        .and()
        .resideInAPackage(parent + "..")
        .should()
        .resideInAnyPackage(packages.toArray(String[]::new))
        .check(product);
    for (int layer = 0; layer < packages.size() - 1; layer++) {
      noClasses()
          .that()
          .resideInAPackage(packages.get(layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages.subList(layer + 1, packages.size()).toArray(String[]::new))
          .allowEmptyShould(true)
          .check(product);
    }
  }

  private static DescribedPredicate<JavaClass> belongTo(String module) {
    return DescribedPredicate.describe(
        "belong to " + module,
        type ->
            type.getBaseComponentType()
                .getSource()
                .filter(
                    source -> source.getUri().getPath().contains("/" + module + "/target/classes/"))
                .isPresent());
  }
}
