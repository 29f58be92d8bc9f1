<?xml version="1.0" encoding="UTF-8"?>
<!-- Of three plain getters, one is atomic by a setting, one is suppressed, and one is a finding. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>com.example</groupId>
    <artifactId>modules</artifactId>
    <version>1</version>
  </parent>

  <artifactId>misuse</artifactId>

  <properties>
    <stm.atomic>com.example.Counter#none, com.example.Counter#byPattern</stm.atomic>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>io.optimist</groupId>
        <artifactId>stm-maven-plugin</artifactId>
        <configuration>
          <suppress>outside-access:Counter.java:22</suppress>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
