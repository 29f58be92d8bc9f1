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

  <artifactId>stm-checker</artifactId>
  <description>Finds mistakes in the use of transactions by reading bytecode.</description>

  <properties>
    <maven.install.skip>false</maven.install.skip>
    <argLine>-XX:TieredStopAtLevel=1</argLine>
  </properties>

  <dependencies>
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
      <artifactId>asm-util</artifactId>
    </dependency>
    <!-- For the catalogue alone, which is copied into this jar. -->
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-agent</artifactId>
      <optional>true</optional>
    </dependency>
    <!-- One of the examples uses it. -->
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
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <artifactSet>
            <includes>io.optimist:stm-agent</includes>
          </artifactSet>
          <filters combine.children="append">
            <filter>
              <artifact>io.optimist:stm-agent</artifact>
              <includes>
                <include>**/agent/catalogue/catalogue.txt</include>
                <include>**/agent/catalogue/Rule.class</include>
                <include>**/agent/catalogue/Trait.class</include>
                <include>**/agent/catalogue/Treatment.class</include>
                <include>**/agent/config/Wildcards.class</include>
              </includes>
            </filter>
          </filters>
          <relocations>
            <relocation>
              <pattern>io.optimist.stm.internal.agent.</pattern>
              <shadedPattern>io.optimist.stm.internal.checker.shaded.</shadedPattern>
            </relocation>
          </relocations>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
