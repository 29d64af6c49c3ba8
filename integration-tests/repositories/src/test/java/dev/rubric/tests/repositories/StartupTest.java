package dev.rubric.tests.repositories;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.jpa.Records;
import dev.rubric.spring.data.EnableRubricRepositories;
import dev.rubric.spring.data.Includes;
import dev.rubric.spring.data.Query;
import dev.rubric.spring.data.RubricRepository;
import dev.rubric.tests.repositories.model.Address;
import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Book;
import dev.rubric.tests.repositories.model.Notice;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.core.env.Environment;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.filter.TypeFilter;
import org.springframework.data.domain.Sort;
import org.springframework.data.jpa.repository.EntityGraph;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.config.RepositoryConfigurationExtensionSupport;

/** The automatic scan skips nested interfaces, so each of these is tried alone. */
class StartupTest extends Shelves {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Says {
        String value();
    }

    @NoRepositoryBean
    interface OfAuthors extends Repository<Author, Long> {}

    @Says(
            "`Emial` does not start with a field of Author, or with a keyword that fits there. Its fields are id, name, email,")
    interface Misspelled extends OfAuthors {
        List<Author> findByNameAndEmial(String name, String email);
    }

    @Says("`Titel` does not start with a field of Book")
    interface MisspelledPath extends OfAuthors {
        List<Author> findByBooksTitel(String title);
    }

    @Says("No query can be derived from this name")
    interface NoVerb extends OfAuthors {
        List<Author> everyone();
    }

    @Says("The name needs 1 value, but the method's parameters give 2")
    interface SpareParameter extends OfAuthors {
        List<Author> findByName(String name, String spare);
    }

    @Says("Equals on `born` is given the type String, but takes LocalDate")
    interface WrongType extends OfAuthors {
        List<Author> findByBorn(String day);
    }

    @Says("use In for any of several values")
    interface MissingIn extends OfAuthors {
        List<Author> findByName(List<String> names);
    }

    @Says("IgnoreCase needs a text field")
    interface CaseOfDate extends OfAuthors {
        List<Author> findByBornIgnoreCase(LocalDate day);
    }

    @Says("Near on `name` needs a @Query")
    interface Near extends OfAuthors {
        List<Author> findByNameNear(String name);
    }

    @Says("`books` may hold many rows")
    interface SortByMany extends OfAuthors {
        List<Author> findAllByOrderByBooksTitle();
    }

    @Says("A count takes no Sort")
    interface SortedCount extends OfAuthors {
        long countByActiveTrue(Sort sort);
    }

    @Says("Distinct applies only to whole records")
    interface DistinctCards extends OfAuthors {
        List<Authors.Card> findDistinctByActiveTrue();
    }

    @Says("The projection Spine cannot have `title`: the query gives active, books,")
    interface WrongProjection extends OfAuthors {
        List<Authors.Spine> findByActiveTrue();
    }

    @Says("an inherited method cannot return a projection")
    interface InheritedProjection extends OfAuthors {
        List<Authors.Card> findAll();
    }

    @Says("cannot be returned as String")
    interface WrongResult extends OfAuthors {
        String findNameById(long id);
    }

    @Says("boks")
    interface WrongInclude extends OfAuthors {
        @Includes("boks")
        List<Author> findAll();
    }

    @Says("@Includes works only on a method whose query")
    interface IdleInclude extends OfAuthors {
        @Includes("books")
        default List<Author> none() {
            return List.of();
        }
    }

    @Says("@EntityGraph has no effect on a Rubric repository; use @Includes")
    interface Graph extends OfAuthors {
        @EntityGraph(attributePaths = "books")
        List<Author> findAll();
    }

    @Says("runs no native query")
    interface NativeText extends OfAuthors {
        @org.springframework.data.jpa.repository.Query(value = "select * from authors", nativeQuery = true)
        List<Author> all();
    }

    @Says("`countQuery` of @Query has no effect")
    interface OwnCount extends OfAuthors {
        @org.springframework.data.jpa.repository.Query(value = "from Author", countQuery = "select 1")
        List<Author> all();
    }

    @Says("would not apply the @defaultScope of Notice")
    interface UnscopedJoin extends OfAuthors {
        @Query("select n.text from Author a join Notice n on n.code = a.note")
        List<String> texts();
    }

    @Says("would not apply the @defaultScope of Notice")
    interface UnscopedUnion extends OfAuthors {
        @Query("select a.name from Author a union select n.text from Book b, Notice n")
        List<String> texts();
    }

    @Says("nmae")
    interface WrongJpql extends OfAuthors {
        @Query("it.nmae = ?1")
        List<Author> named(String name);
    }

    @Says("does not use the parameter `spare`")
    interface IdleParameter extends OfAuthors {
        @Query("it.name = :name")
        List<Author> named(String name, String spare);
    }

    @Says("SpEL")
    interface Expression extends OfAuthors {
        @Query("it.name = :#{#name}")
        List<Author> named(String name);
    }

    @Says("name the relation in @Includes")
    interface Fetch extends OfAuthors {
        @Query("select a from Author a left join fetch a.books")
        List<Author> all();
    }

    @Says("Start the path at b")
    interface SortByJoin extends Repository<Book, Long> {
        @Query("select b from Book b join b.author a order by a.name")
        List<Book> all();
    }

    @Says("The @Query selects a String, but the method returns Long")
    interface WrongValue extends OfAuthors {
        @Query("select max(a.name) from Author a")
        long last();
    }

    @Says("A @Query only reads")
    interface Update extends OfAuthors {
        @Query("update Author set active = false")
        int retire();
    }

    @Says("selects Book, but the method returns records of Author")
    interface OtherSchema extends OfAuthors {
        @Query("select b from Book b")
        List<Author> all();
    }

    @Says("Book")
    interface OtherJoin extends OfAuthors {
        @Query("select b from Author a join a.books b")
        List<Author> all();
    }

    @Says("would not apply the @defaultScope of Notice")
    interface Unscoped extends Repository<Notice, String> {
        @Query("select count(n) from Notice n")
        long all();
    }

    @Says("cannot have `name`: the query gives born")
    interface UnnamedColumn extends OfAuthors {
        @Query("select a.note || a.name, a.born from Author a")
        List<Authors.Card> cards();
    }

    @Says("declares its key as String, but the key of Author is a Long")
    interface WrongKey extends RubricRepository<Author, String> {}

    @Says("extend RubricRepository instead")
    interface OfJpa extends JpaRepository<Author, Long> {}

    @Says("Address has no table")
    interface OfShape extends Repository<Address, Long> {}

    record Chosen(Environment environment) implements TypeFilter {
        @Override
        public boolean match(MetadataReader type, MetadataReaderFactory types) {
            return type.getClassMetadata().getClassName().equals(environment.getProperty("chosen"));
        }
    }

    @EnableRubricRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.CUSTOM, classes = Chosen.class),
            recordsRef = "second",
            transactionManagerRef = "unused",
            basePackageClasses = Library.class)
    static class OneRepository {}

    @Autowired
    Records records;

    private ApplicationContextRunner with(Class<?> repository) {
        return new ApplicationContextRunner()
                .withBean("first", Records.class, () -> records)
                .withBean("second", Records.class, () -> records.forTenant("south"))
                .withPropertyValues("chosen=" + repository.getName())
                .withUserConfiguration(OneRepository.class);
    }

    static Stream<Class<?>> mistakes() {
        return Arrays.stream(StartupTest.class.getDeclaredClasses())
                .filter(type -> type.isAnnotationPresent(Says.class));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeStopsTheStart(Class<?> repository) {
        with(repository)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContaining(
                                repository.getAnnotation(Says.class).value()));
    }

    @Test
    void theAnnotationChoosesTheRecords() {
        with(Notices.class)
                .run(context ->
                        assertThat(context.getBean(Notices.class).count()).isEqualTo(2));
    }

    @Test
    void jpaGivesNoAdviceAboutRubricsRepositories(@Autowired LoggingSystem logging) {
        assertThat(logging.getLoggerConfiguration(RepositoryConfigurationExtensionSupport.class.getName())
                        .getConfiguredLevel())
                .isEqualTo(LogLevel.WARN);
    }
}
