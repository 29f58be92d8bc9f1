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

  <artifactId>tests</artifactId>
  <description>End-to-end tests in JVMs that run the real agent jar.</description>

  <properties>
    <!-- The JDK of every JVM that the tests start. -->
    <test.java.home>${java.home}</test.java.home>
    <agent.jar>${project.basedir}/../stm-agent/target/stm-agent.jar</agent.jar>
    <agent.options>-Xmx1g "-javaagent:${agent.jar}"</agent.options>
    <!-- Halves the time of a run. Each engine and each kind of search also has a run without it. -->
    <quick.jit>-XX:TieredStopAtLevel=1</quick.jit>
    <test.options/>
    <phase.options>-Dstm.fastPath=off</phase.options>
    <phase.excluded>fast-only</phase.excluded>
    <guava.version>33.5.0-jre</guava.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-agent</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
      <version>3.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
      <version>${guava.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava-testlib</artifactId>
      <version>${guava.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <!-- A library whose class files date from Java 1.3. -->
    <dependency>
      <groupId>commons-collections</groupId>
      <artifactId>commons-collections</artifactId>
      <version>3.2.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <jvm>${test.java.home}/bin/java</jvm>
          <failIfNoTests>true</failIfNoTests>
          <forkedProcessTimeoutInSeconds>600</forkedProcessTimeoutInSeconds>
          <runOrder>alphabetical</runOrder>
          <systemPropertyVariables>
            <agent.jar>${agent.jar}</agent.jar>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>every-policy</id>
      <activation>
        <property>
          <name>!test.policy</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <!-- Tests that start JVMs of their own run once, without the agent. -->
              <execution>
                <id>default</id>
                <configuration>
                  <groups>own-jvm</groups>
                </configuration>
              </execution>
              <execution>
                <id>progressive</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <argLine>${agent.options} -Dstm.policy=progressive</argLine>
                  <excludedGroups>own-jvm,fast-only,not-progressive</excludedGroups>
                  <reportNameSuffix>progressive</reportNameSuffix>
                </configuration>
              </execution>
              <execution>
                <id>elastic</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <argLine>${agent.options} ${quick.jit} -Dstm.policy=elastic</argLine>
                  <excludedGroups>own-jvm,fast-only,not-elastic</excludedGroups>
                  <reportNameSuffix>elastic</reportNameSuffix>
                </configuration>
              </execution>
              <execution>
                <id>relaxed</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <argLine>${agent.options} -Dstm.policy=relaxed</argLine>
                  <excludedGroups>own-jvm,fast-only,not-relaxed</excludedGroups>
                  <reportNameSuffix>relaxed</reportNameSuffix>
                </configuration>
              </execution>
              <execution>
                <id>hand-over-hand</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <argLine>${agent.options} ${quick.jit} -Dstm.policy=hand-over-hand</argLine>
                  <excludedGroups>own-jvm,fast-only,not-hand-over-hand</excludedGroups>
                  <reportNameSuffix>hand-over-hand</reportNameSuffix>
                </configuration>
              </execution>
              <execution>
                <id>lock</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <argLine>${agent.options} ${quick.jit} -Dstm.policy=lock -Dstm.internal.phase=fast</argLine>
                  <excludedGroups>own-jvm,not-lock</excludedGroups>
                  <reportNameSuffix>lock</reportNameSuffix>
                </configuration>
              </execution>
              <execution>
                <id>fast</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <argLine>${agent.options} -Dstm.policy=progressive -Dstm.fastPath=on -Dstm.internal.phase=fast</argLine>
                  <excludedGroups>own-jvm,tracked-only,not-progressive</excludedGroups>
                  <reportNameSuffix>fast</reportNameSuffix>
                </configuration>
              </execution>
              <execution>
                <id>switching</id>
                <goals>
                  <goal>integration-test</goal>
                </goals>
                <configuration>
                  <argLine>${agent.options} ${quick.jit} -Dstm.policy=relaxed -Dstm.fastPath=on -Dstm.internal.phase=switching</argLine>
                  <excludedGroups>own-jvm,fast-only,not-relaxed,tracked-only</excludedGroups>
                  <reportNameSuffix>switching</reportNameSuffix>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- mvn verify -pl tests -am -Dtest.policy=relaxed -Dit.test=NestingIT -->
    <profile>
      <id>one-policy</id>
      <activation>
        <property>
          <name>test.policy</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <configuration>
              <argLine>${agent.options} ${test.options} -Dstm.policy=${test.policy} ${phase.options}</argLine>
              <excludedGroups>not-${test.policy},${phase.excluded}</excludedGroups>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Beside -Dtest.policy, -Dtest.fast has every transaction try the fast engine first. -->
    <profile>
      <id>fast-phase</id>
      <activation>
        <property>
          <name>test.fast</name>
        </property>
      </activation>
      <properties>
        <phase.options>-Dstm.fastPath=on -Dstm.internal.phase=fast</phase.options>
        <phase.excluded>tracked-only</phase.excluded>
      </properties>
    </profile>
  </profiles>
</project>
