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

  <artifactId>stm-maven-plugin</artifactId>
  <packaging>maven-plugin</packaging>
  <description>Gives the agent to a build's tests, checks its classes, and guards them.</description>

  <prerequisites>
    <maven>3.8.1</maven>
  </prerequisites>

  <properties>
    <maven.install.skip>false</maven.install.skip>
    <maven-api.version>3.9.16</maven-api.version>
    <plugin-tools.version>3.16.0</plugin-tools.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-checker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-guard</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Maven fetches the jar along with the plugin, which only needs its path. -->
    <dependency>
      <groupId>io.optimist</groupId>
      <artifactId>stm-agent</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.maven</groupId>
      <artifactId>maven-core</artifactId>
      <version>${maven-api.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.maven.plugin-tools</groupId>
      <artifactId>maven-plugin-annotations</artifactId>
      <version>${plugin-tools.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-plugin-plugin</artifactId>
        <version>${plugin-tools.version}</version>
        <configuration>
          <goalPrefix>stm</goalPrefix>
          <mojoDependencies/>
        </configuration>
      </plugin>
      <!-- Builds the users' projects in src/it against a repository that holds this build. -->
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.10.1</version>
        <configuration>
          <skipInvocation>${skip.installation}</skipInvocation>
          <skipInstallation>${skip.installation}</skipInstallation>
          <extraArtifacts>
            <extraArtifact>io.optimist:stm-core:${project.version}</extraArtifact>
            <extraArtifact>io.optimist:stm-core:${project.version}:jar:sources</extraArtifact>
            <extraArtifact>io.optimist:stm-core:${project.version}:jar:javadoc</extraArtifact>
            <extraArtifact>io.optimist:stm-agent:${project.version}</extraArtifact>
            <extraArtifact>io.optimist:stm-agent:${project.version}:jar:sources</extraArtifact>
            <extraArtifact>io.optimist:stm-agent:${project.version}:jar:javadoc</extraArtifact>
          </extraArtifacts>
          <localRepositoryPath>${project.build.directory}/local repository</localRepositoryPath>
          <settingsFile>src/it/settings.xml</settingsFile>
          <mergeUserSettings>true</mergeUserSettings>
          <cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
          <mavenOpts>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</mavenOpts>
          <goals>test</goals>
          <streamLogsOnFailures>true</streamLogsOnFailures>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>install</goal>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <!-- Reads the logs of those builds. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <skipITs>${skip.installation}</skipITs>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
