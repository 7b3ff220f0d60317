<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.rowsieve</groupId>
    <artifactId>rowsieve</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>rowsieve-perf</artifactId>
  <description>Benchmarks and peers. Nothing depends on it.</description>

  <dependencies>
    <dependency>
      <groupId>dev.rowsieve</groupId>
      <artifactId>rowsieve-formats</artifactId>
    </dependency>
  </dependencies>
</project>
