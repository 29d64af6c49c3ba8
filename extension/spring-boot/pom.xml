<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>dev.rubric</groupId>
        <artifactId>rubric-parent</artifactId>
        <version>0.1.0</version>
        <relativePath>../../pom.xml</relativePath>
    </parent>

    <artifactId>rubric-spring-boot-starter</artifactId>
    <name>Rubric Spring Boot Starter</name>
    <description>Schemas, migrations, forms and API contracts in Spring Boot.</description>

    <properties>
        <module.name>dev.rubric.spring</module.name>
    </properties>

    <dependencies>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-core</artifactId>
        </dependency>
    </dependencies>
</project>
