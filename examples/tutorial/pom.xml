<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>dev.rubric</groupId>
        <artifactId>rubric-parent</artifactId>
        <version>0.2.0</version>
        <relativePath>../../pom.xml</relativePath>
    </parent>

    <artifactId>rubric-example-tutorial</artifactId>
    <name>Rubric Example: Tutorial</name>
    <description>The application that docs/tutorial.md builds. That page has a pom to copy.</description>

    <properties>
        <unpublished>true</unpublished>
    </properties>

    <dependencyManagement>
        <dependencies>
            <dependency>
                <groupId>org.springframework.boot</groupId>
                <artifactId>spring-boot-dependencies</artifactId>
                <version>${spring-boot.version}</version>
                <type>pom</type>
                <scope>import</scope>
            </dependency>
        </dependencies>
    </dependencyManagement>

    <dependencies>
        <dependency>
            <groupId>org.springframework.boot</groupId>
            <artifactId>spring-boot-starter-webmvc</artifactId>
        </dependency>
        <dependency>
            <groupId>org.springframework.boot</groupId>
            <artifactId>spring-boot-starter-thymeleaf</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-spring-boot-starter</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-spring-data</artifactId>
        </dependency>
        <dependency>
            <groupId>org.springframework.boot</groupId>
            <artifactId>spring-boot-starter-webmvc-test</artifactId>
            <scope>test</scope>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-spring-boot-starter-test</artifactId>
            <scope>test</scope>
        </dependency>
        <!-- The last two serve TutorialTest, and are not in the tutorial. -->
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-generator</artifactId>
            <scope>test</scope>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-test-support</artifactId>
            <scope>test</scope>
            <exclusions>
                <exclusion>
                    <groupId>org.slf4j</groupId>
                    <artifactId>slf4j-nop</artifactId>
                </exclusion>
            </exclusions>
        </dependency>
    </dependencies>

    <build>
        <plugins>
            <plugin>
                <groupId>dev.rubric</groupId>
                <artifactId>rubric-maven-plugin</artifactId>
                <version>${project.version}</version>
                <configuration>
                    <packageName>com.example.library.model</packageName>
                </configuration>
                <executions>
                    <execution>
                        <goals>
                            <goal>generate</goal>
                        </goals>
                    </execution>
                </executions>
            </plugin>
            <plugin>
                <artifactId>maven-surefire-plugin</artifactId>
                <configuration>
                    <!-- LocalLibrary keeps its database in the working directory. -->
                    <workingDirectory>${project.build.directory}</workingDirectory>
                </configuration>
            </plugin>
        </plugins>
    </build>
</project>
