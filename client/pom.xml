<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.riffle</groupId>
    <artifactId>riffle-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>riffle-client</artifactId>
  <description>Answers SQL from a store, without Flink or Kafka.</description>

  <dependencies>
    <dependency>
      <groupId>dev.riffle</groupId>
      <artifactId>riffle-sink-jdbc</artifactId>
    </dependency>
  </dependencies>
</project>
