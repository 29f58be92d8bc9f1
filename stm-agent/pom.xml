<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.optimist</groupId>
    <artifactId>optimist-stm</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>stm-agent</artifactId>
  <description>The Java agent. Its one jar also holds the API, the runtime and the policies.</description>

  <properties>
    <maven.install.skip>false</maven.install.skip>
    <!-- The release option hides JDK internals, so source and target stand in for it. -->
    <java.release/>
    <argLine>--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED --add-exports=java.base/jdk.internal.access=ALL-UNNAMED --add-exports=java.base/jdk.internal.reflect=ALL-UNNAMED</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>policies</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-tree</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-analysis</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-commons</artifactId>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-agent</artifactId>
      <version>1.18.17</version>
      <!-- Other libraries in this build bring the version that they need. -->
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <finalName>stm-agent</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED</arg>
            <arg>--add-exports=java.base/jdk.internal.access=ALL-UNNAMED</arg>
            <arg>--add-exports=java.base/jdk.internal.reflect=ALL-UNNAMED</arg>
            <!-- Concatenation through invokedynamic would slow every JVM's start. -->
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <!-- The installed jar holds its dependencies, so its pom names none. -->
          <createDependencyReducedPom>true</createDependencyReducedPom>
          <relocations>
            <!-- Under their own names, Byte Buddy's terms would pass for the whole jar's. -->
            <relocation>
              <rawString>true</rawString>
              <pattern>^META-INF/(LICENSE|NOTICE)$</pattern>
              <shadedPattern>META-INF/$1-byte-buddy.txt</shadedPattern>
            </relocation>
            <relocation>
              <pattern>net.bytebuddy.</pattern>
              <shadedPattern>io.optimist.stm.internal.shaded.bytebuddy.</shadedPattern>
            </relocation>
            <relocation>
              <pattern>org.objectweb.asm.</pattern>
              <shadedPattern>io.optimist.stm.internal.shaded.asm.</shadedPattern>
            </relocation>
            <!-- Stand-ins for the JIT hints that HotSpot honours on the boot class path: their uses
                 are renamed to the JDK's own annotations, and the filter below drops the stand-ins. -->
            <relocation>
              <pattern>io.optimist.stm.internal.jit.</pattern>
              <shadedPattern>jdk.internal.vm.annotation.</shadedPattern>
            </relocation>
          </relocations>
          <filters combine.children="append">
            <filter>
              <artifact>io.optimist:*</artifact>
              <excludes>
                <exclude>io/optimist/stm/internal/jit/**</exclude>
              </excludes>
            </filter>
            <!-- Without the JDK's own attach API these would need JNA. -->
            <filter>
              <artifact>net.bytebuddy:*</artifact>
              <excludes>
                <exclude>win32*/**</exclude>
                <exclude>META-INF/versions/**</exclude>
                <exclude>net/bytebuddy/agent/VirtualMachine*</exclude>
              </excludes>
            </filter>
          </filters>
          <transformers>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
              <manifestEntries>
                <Premain-Class>io.optimist.stm.internal.agent.JavaAgent</Premain-Class>
                <Automatic-Module-Name>io.optimist.stm.agent</Automatic-Module-Name>
                <Can-Redefine-Classes>true</Can-Redefine-Classes>
                <Can-Retransform-Classes>true</Can-Retransform-Classes>
                <Boot-Class-Path>stm-agent.jar stm-agent-${project.version}.jar</Boot-Class-Path>
                <Implementation-Title>Optimist STM</Implementation-Title>
                <Implementation-Version>${project.version}</Implementation-Version>
              </manifestEntries>
            </transformer>
          </transformers>
        </configuration>
      </plugin>
      <!-- The sources and the Javadoc cover what the jar holds of the other modules. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <phase>post-integration-test</phase>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>../stm-core/src/main/java</source>
                <source>../policies/src/main/java</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <additionalOptions>${argLine}</additionalOptions>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
