<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.ghjb</groupId>
    <artifactId>ghjb</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ghjb-fmu-export</artifactId>
  <description>Model descriptions, generated C, the C runtime, compilers and packaging</description>

  <dependencies>
    <dependency>
      <groupId>org.ghjb</groupId>
      <artifactId>ghjb-controller</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
