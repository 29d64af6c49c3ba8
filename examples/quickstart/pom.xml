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

    <artifactId>rubric-example-quickstart</artifactId>
    <name>Rubric Example: Quickstart</name>
    <description>A plain JPA program.</description>

    <properties>
        <unpublished>true</unpublished>
    </properties>

    <dependencies>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-hibernate</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-files</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-liquibase-diff</artifactId>
        </dependency>
        <dependency>
            <groupId>dev.rubric</groupId>
            <artifactId>rubric-embedded-postgres</artifactId>
        </dependency>
        <dependency>
            <groupId>org.slf4j</groupId>
            <artifactId>slf4j-nop</artifactId>
            <scope>runtime</scope>
        </dependency>
    </dependencies>

    <build>
        <finalName>quickstart</finalName>
        <plugins>
            <plugin>
                <artifactId>maven-jar-plugin</artifactId>
                <configuration>
                    <archive>
                        <manifest>
                            <mainClass>dev.rubric.examples.quickstart.Quickstart</mainClass>
                            <addClasspath>true</addClasspath>
                            <classpathPrefix>lib/</classpathPrefix>
                        </manifest>
                    </archive>
                </configuration>
            </plugin>
            <plugin>
                <artifactId>maven-dependency-plugin</artifactId>
                <executions>
                    <execution>
                        <phase>package</phase>
                        <goals>
                            <goal>copy-dependencies</goal>
                        </goals>
                        <configuration>
                            <includeScope>runtime</includeScope>
                            <outputDirectory>${project.build.directory}/lib</outputDirectory>
                            <overWriteReleases>true</overWriteReleases>
                        </configuration>
                    </execution>
                </executions>
            </plugin>
        </plugins>
    </build>
</project>
