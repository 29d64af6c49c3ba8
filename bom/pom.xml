<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <!-- No parent: whoever imports this would inherit the build's versions of other libraries. -->
    <groupId>dev.rubric</groupId>
    <artifactId>rubric-bom</artifactId>
    <version>0.2.0</version>
    <packaging>pom</packaging>

    <name>Rubric BOM</name>
    <description>The versions of Rubric's own artifacts.</description>

    <licenses>
        <license>
            <name>Apache-2.0</name>
            <url>https://www.apache.org/licenses/LICENSE-2.0</url>
        </license>
    </licenses>

    <dependencyManagement>
        <dependencies>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-core</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-files</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-forms</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-hibernate</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-notations</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-spring-boot-starter</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-spring-boot-starter-test</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-spring-data</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-liquibase-diff</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-embedded-postgres</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-generator</artifactId>
                <version>${project.version}</version>
            </dependency>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-cli</artifactId>
                <version>${project.version}</version>
            </dependency>
        </dependencies>
    </dependencyManagement>
</project>
