package dev.rubric.tests.repositories;

import dev.rubric.spring.data.Includes;
import dev.rubric.spring.data.Query;
import dev.rubric.spring.data.RubricRepository;
import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Book;
import dev.rubric.tests.repositories.model.Genre;
import jakarta.persistence.LockModeType;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.repository.query.Param;
import org.springframework.transaction.annotation.Transactional;

interface Authors extends RubricRepository<Author, Long>, AuthorReports {
    Optional<Author> findByEmailIgnoreCase(String email);

    Page<Author> findByNameStartingWith(String prefix, Pageable pageable);

    List<Author> findTop2ByActiveTrueOrderByBornDesc();

    boolean existsByBooksGenre(Genre genre);

    @Override
    @Includes("books.chapters")
    Optional<Author> findById(Long id);

    @Includes("books")
    List<Author> findByHomeCity(String city);

    @Query("length(it.name) > :length")
    Page<Author> withLongName(int length, Pageable pageable);

    @Query("select a from Author a join a.books b where b.pages > ?1 order by a.name desc")
    List<Author> ofThickBooks(int pages);

    default long retireBornBefore(LocalDate day) {
        return store().where(Author.BORN.lt(day)).updateAll(Author.ACTIVE, false);
    }

    record Card(String name, LocalDate born) {}

    List<Card> findCardsByActiveTrue();

    interface Shelf {
        String getName();

        List<Spine> getBooks();

        default int size() {
            return getBooks().size();
        }
    }

    record Spine(String title, Integer pages, Genre genre) {}

    <P> Optional<P> findOneByName(String name, Class<P> projection);

    Author getByActive(boolean active);

    Optional<Author> findFirstByOrderByNameDesc();

    List<Author> findByEmail(String email);

    List<Author> findByEmailNot(String email);

    List<Author> findByNameLike(String pattern);

    List<Author> findByNameNotLikeIgnoreCase(String pattern);

    List<Author> findByNameContaining(String text);

    List<Author> findByNameIgnoreCaseEndingWith(String text);

    List<Author> findByNameNotContaining(String text);

    List<Author> findByNameMatchesRegexIgnoreCase(String pattern);

    List<Author> findByNameIn(Collection<String> names);

    List<Author> findByNameNotIn(String... names);

    List<Author> findByNameInIgnoreCase(Set<String> names);

    List<Author> findByNameGreaterThanIgnoreCase(String name);

    List<Author> findByNameAndHomeCityAndActiveAllIgnoreCase(String name, String city, boolean active);

    List<Author> findByActiveFalseOrBornAfterAndEmailIsNull(LocalDate day);

    List<Author> findByBornBetween(LocalDate from, LocalDate to);

    List<Author> findByHome_FloorGreaterThanEqual(int floor);

    List<Author> findByTagsContaining(String tag);

    List<Author> findByTagsNotContaining(String tag);

    List<Author> findByTagsIsEmpty();

    List<Author> findByTagsIsNotEmpty();

    List<Author> findByBooksIsEmpty();

    List<Author> findByBooksContaining(Book book);

    List<Author> findByBooksGenreIsNull();

    List<Author> findDistinctByBooksPagesGreaterThan(long pages);

    List<Author> findByBooksGenreAndBooksPagesGreaterThan(Genre genre, long pages);

    List<Author> findByBooksChaptersHeading(String heading);

    Set<Author> readByActiveTrue(Sort sort, Limit limit);

    Stream<Author> streamByActiveTrueOrderByNameDesc();

    Slice<Author> findSliceBy(Pageable pageable);

    Page<Author> findTop3By(Pageable pageable);

    Window<Author> findTop2By(ScrollPosition position, Sort sort);

    int countByActive(boolean active);

    long deleteByActiveFalse();

    List<Author> removeByNameStartingWith(String prefix);

    Optional<Author> deleteOneByActive(boolean active);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    @Transactional
    Optional<Author> findLockedByName(String name);

    @Query("(:day is null or it.born > :day) and it.name like %:part% and it.name <> ':day'")
    List<Author> search(@Param("part") String text, LocalDate day);

    @Query("from Author where name in :names order by lower(name) desc limit 2")
    List<Author> lastTwoOf(List<String> names);

    @Query("select b from Author a join a.books b where a.name = ?1 and b.genre = ?2")
    List<Book> booksOf(String name, Genre genre);
}
