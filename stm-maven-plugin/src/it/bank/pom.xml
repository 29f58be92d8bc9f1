<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project. It has no parent, and its .mvn folder hides the checkout's. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>com.example</groupId>
  <artifactId>bank</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <stm.version>0.1.0-SNAPSHOT</stm.version>
    <argLine>"-javaagent:${settings.localRepository}/io/optimist/stm-agent/${stm.version}/stm-agent-${stm.version}.jar"</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-core</artifactId>
      <version>${stm.version}</version>
    </dependency>
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-agent</artifactId>
      <version>${stm.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>@surefire.version@</version>
        <configuration>
          <failIfNoTests>true</failIfNoTests>
        </configuration>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludes>**/Attached*</excludes>
              <systemPropertyVariables>
                <stm.version>${stm.version}</stm.version>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>as-in-an-ide</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>-ea</argLine>
              <test>AttachedAccountTest</test>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
