<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <groupId>com.example</groupId>
    <artifactId>library</artifactId>
    <version>1</version>

    <properties>
        <maven.compiler.release>17</maven.compiler.release>
        <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
        <rubric.version>0.2.0</rubric.version>
    </properties>

    <dependencyManagement>
        <dependencies>
            <dependency>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-bom</artifactId>
                <version>${rubric.version}</version>
                <type>pom</type>
                <scope>import</scope>
            </dependency>
        </dependencies>
    </dependencyManagement>

    <dependencies>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-hibernate</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-notations</artifactId>
        </dependency>
        <dependency>
            <groupId>org.postgresql</groupId>
            <artifactId>postgresql</artifactId>
            <version>42.7.15</version>
            <scope>runtime</scope>
        </dependency>
    </dependencies>

    <build>
        <plugins>
            <plugin>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-maven-plugin</artifactId>
                <version>${rubric.version}</version>
                <executions>
                    <execution>
                        <goals>
                            <goal>generate</goal>
                        </goals>
                    </execution>
                </executions>
            </plugin>
            <plugin>
                <artifactId>maven-resources-plugin</artifactId>
                <version>3.5.0</version>
            </plugin>
            <plugin>
                <artifactId>maven-compiler-plugin</artifactId>
                <version>3.16.0</version>
            </plugin>
            <plugin>
                <artifactId>maven-dependency-plugin</artifactId>
                <version>3.11.0</version>
            </plugin>
        </plugins>
    </build>

    <profiles>
        <!-- Every other library, to see what they bring with them. -->
        <profile>
            <id>libraries</id>
            <dependencies>
                <dependency>
                    <groupId>dev.rubric</groupId>
                    <artifactId>rubric-files</artifactId>
                </dependency>
                <dependency>
                    <groupId>dev.rubric</groupId>
                    <artifactId>rubric-forms</artifactId>
                </dependency>
                <dependency>
                    <groupId>dev.rubric</groupId>
                    <artifactId>rubric-liquibase-diff</artifactId>
                </dependency>
                <dependency>
                    <groupId>dev.rubric</groupId>
                    <artifactId>rubric-spring-boot-starter</artifactId>
                </dependency>
            </dependencies>
        </profile>
    </profiles>
</project>
