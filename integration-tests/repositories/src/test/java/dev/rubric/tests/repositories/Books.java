package dev.rubric.tests.repositories;

import dev.rubric.spring.data.Includes;
import dev.rubric.spring.data.Query;
import dev.rubric.spring.data.RubricRepository;
import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Book;
import dev.rubric.tests.repositories.model.Genre;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.Param;

interface Books extends RubricRepository<Book, Long> {
    @Override
    @Includes("author")
    List<Book> findAll();

    @Override
    @Includes("author")
    Page<Book> findAll(Pageable pageable);

    @Override
    @Includes("author")
    List<Book> findAllById(Iterable<Long> ids);

    List<Book> findByAuthor(Author author);

    List<Book> findByAuthorNotIn(List<Author> authors);

    List<Book> findByAuthorId(long id);

    List<Book> findByAuthorNameIsNull();

    List<Book> findByGenreInOrderByAuthorNameDescTitle(Collection<Genre> genres);

    Window<Book> findFirstBy(ScrollPosition position, Sort sort);

    @Query("select sum(b.pages) from Book b where b.genre = :genre")
    Optional<Integer> pagesOf(Genre genre);

    @Query("select avg(b.pages) from Book b where b.genre = :genre")
    long meanPagesOf(Genre genre);

    @Query("select distinct b.genre from Book b where b.genre is not null order by b.genre")
    List<Genre> genres();

    @org.springframework.data.jpa.repository.Query(
            "select b from Book b /* the reader's :choice */ where b.pages > :least and b.title <> '/*' order by b.title desc /* z-a */")
    List<Book> longerThan(@Param("least") int pages);

    @Query(
            "select distinct(b.title) from Book b where cast(:least as long) is null or b.pages > :least order by b.title")
    List<String> titlesAbove(@Nullable Long least);

    @Query("it.authorId + :more is null")
    List<Book> withNoSum(long more);

    record Total(String name, long books) {}

    @Query("select b.author.name, count(b) as books from Book b group by b.author.name order by 1")
    List<Total> totals();

    @Query("select b.author from Book b where b.title = ?1")
    Optional<Author> writerOf(String title);
}
