package dev.rubric.tests.repositories;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Genre;
import dev.rubric.tests.repositories.model.Loan;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;

class DerivedQueriesTest extends Shelves {
    @Test
    void nullIsComparedOnlyForEquality() {
        assertThat(initials(authors.findByEmail(null))).isEqualTo("bD");
        assertThat(initials(authors.findByEmailNot(null))).isEqualTo("AC");
        assertThat(initials(authors.findByEmailNot("cy@example.com"))).isEqualTo("A");
        assertThatThrownBy(() -> authors.findByNameContaining(null))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessage("Containing on `name` cannot compare with null");
    }

    @Test
    void onlyLikeAndRegexHaveWildcards() {
        assertThat(initials(authors.findByNameLike("_e%"))).isEqualTo("D");
        assertThat(initials(authors.findByNameNotLikeIgnoreCase("B%"))).isEqualTo("ACD");
        assertThat(initials(authors.findByNameContaining("%"))).isEqualTo("C");
        assertThat(initials(authors.findByNameNotContaining("_"))).isEqualTo("ACD");
        assertThat(initials(authors.findByNameIgnoreCaseEndingWith("_B"))).isEqualTo("b");
        assertThat(initials(authors.findByNameMatchesRegexIgnoreCase("^[ab]"))).isEqualTo("Ab");
        assertThat(authors.findByEmailIgnoreCase("ad_@example.com")).isEmpty();
    }

    @Test
    void caseIsIgnoredWhereAsked() {
        assertThat(authors.findByEmailIgnoreCase("aDA@example.com"))
                .map(Author::name)
                .contains("Ada");
        assertThat(authors.findByEmail("aDA@example.com")).isEmpty();
        assertThat(initials(authors.findByNameInIgnoreCase(Set.of("ADA", "dee"))))
                .isEqualTo("AD");
        assertThat(initials(authors.findByNameGreaterThanIgnoreCase("C"))).isEqualTo("CD");
        assertThat(initials(authors.findByNameAndHomeCityAndActiveAllIgnoreCase("ADA", "oslo", true)))
                .isEqualTo("A");
    }

    @Test
    void comparisonsAndLogic() {
        assertThat(initials(authors.findByActiveFalseOrBornAfterAndEmailIsNull(year(1975))))
                .isEqualTo("bD");
        assertThat(initials(authors.findByBornBetween(year(1970), year(1980)))).isEqualTo("AC");
        assertThat(initials(authors.findByHome_FloorGreaterThanEqual(3))).isEqualTo("b");
        assertThat(initials(authors.findByNameIn(List.of("Ada", "Dee")))).isEqualTo("AD");
        assertThat(authors.findByNameIn(List.of())).isEmpty();
        assertThat(initials(authors.findByNameNotIn("Ada", "Dee"))).isEqualTo("bC");
        assertThat(authors.findByNameNotIn()).hasSize(4);
    }

    @Test
    void aMissingListIsEmpty() {
        assertThat(initials(authors.findByTagsContaining("new"))).isEqualTo("AD");
        assertThat(initials(authors.findByTagsNotContaining("old"))).isEqualTo("AbC");
        assertThat(initials(authors.findByTagsIsEmpty())).isEqualTo("bC");
        assertThat(initials(authors.findByTagsIsNotEmpty())).isEqualTo("AD");
    }

    @Test
    void relationsActAsLeftJoinsThatRepeatNoRow() {
        assertThat(initials(authors.findByBooksGenreAndBooksPagesGreaterThan(Genre.CRIME, 300)))
                .isEqualTo("b");
        assertThat(initials(authors.findDistinctByBooksPagesGreaterThan(1))).isEqualTo("Ab");
        assertThat(initials(authors.findByBooksChaptersHeading("Dawn"))).isEqualTo("b");
        assertThat(initials(authors.findByBooksIsEmpty())).isEqualTo("CD");
        assertThat(initials(authors.findByBooksGenreIsNull())).isEqualTo("CD");
        assertThat(titles(books.findByAuthorNameIsNull())).containsExactly("Anon");
        assertThat(authors.existsByBooksGenre(Genre.SCI_FI)).isTrue();
        assertThat(authors.existsByBooksGenre(Genre.POETRY)).isFalse();
        assertThat(titles(books.findByGenreInOrderByAuthorNameDescTitle(List.of(Genre.values()))))
                .containsExactly("Knife", "Alibi", "Orbit");
    }

    @Test
    void aRecordStandsForItsRow() {
        Author ada = authors.findById(901L).orElseThrow();

        assertThat(titles(books.findByAuthor(ada))).containsExactly("Alibi", "Orbit");
        assertThat(titles(books.findByAuthorId(902))).containsExactly("Knife");
        assertThat(titles(books.findByAuthor(null))).containsExactly("Anon");
        assertThat(titles(books.findByAuthorNotIn(List.of(ada)))).containsExactly("Knife");
        assertThat(initials(authors.findByBooksContaining(ada.books().get(1)))).isEqualTo("A");
        assertThatThrownBy(() ->
                        books.findByAuthor(Author.builder(schemas).name("New").build()))
                .hasMessageContaining("has no key");
    }

    @Test
    void aFieldMayHoldAKeyword() {
        assertThat(loans.findByCheckIn(year(2026))).hasSize(1);
        assertThat(loans.findByCheckIn(List.of("due", "lost"))).hasSize(1);
        assertThat(loans.findByTermsAndConditionsTrueAndReaderName("Eve"))
                .extracting(Loan::branch)
                .containsExactly("east");
    }

    @Test
    void resultsTakeTheDeclaredShape() {
        assertThat(authors.getByActive(false).name()).isEqualTo("Dee");
        assertThatThrownBy(() -> authors.getByActive(true)).isInstanceOf(IncorrectResultSizeDataAccessException.class);
        assertThat(authors.findFirstByOrderByNameDesc()).isPresent();
        assertThat(initials(authors.findTop2ByActiveTrueOrderByBornDesc())).isEqualTo("bC");
        assertThat(initials(authors.readByActiveTrue(Sort.by("born"), Limit.of(2))))
                .isEqualTo("AC");
        assertThat(authors.readByActiveTrue(Sort.unsorted(), Limit.of(0))).isEmpty();
        try (Stream<Author> active = authors.streamByActiveTrueOrderByNameDesc()) {
            assertThat(active).hasSize(3);
        }
        assertThat(authors.findLockedByName("Ada")).isPresent();
    }

    @Test
    void projectionsAreFilledByName() {
        Authors.Shelf shelf = authors.findOneByName("Ada", Authors.Shelf.class).orElseThrow();

        assertThat(authors.findCardsByActiveTrue()).startsWith(new Authors.Card("Ada", year(1970)));
        assertThat(shelf.getName()).isEqualTo("Ada");
        assertThat(shelf.size()).isEqualTo(2);
        assertThat(shelf.getBooks()).startsWith(new Authors.Spine("Alibi", 100, Genre.CRIME));
        assertThat(authors.findOneByName("Ada", Author.class)).map(Author::id).contains(901L);
    }

    @Test
    void deletesRunHooksAndTellWhatWent() {
        assertThatThrownBy(() -> authors.deleteOneByActive(true))
                .isInstanceOf(IncorrectResultSizeDataAccessException.class);
        assertThat(authors.deleteByActiveFalse()).isEqualTo(1);
        assertThat(initials(authors.removeByNameStartingWith("C"))).isEqualTo("C");
        assertThat(Library.HOOKS).containsExactly("delete Dee", "delete Cy 100%");
        assertThat(authors.count()).isEqualTo(2);
    }

    @Test
    void jpqlSelectsRecords() {
        Page<Author> page = authors.withLongName(3, PageRequest.of(0, 1, Sort.by("born")));

        assertThat(initials(page)).isEqualTo("C");
        assertThat(page.getTotalElements()).isEqualTo(2);
        assertThat(initials(authors.ofThickBooks(50))).isEqualTo("bA");
        assertThat(authors.ofThickBooks(600)).isEmpty();
        assertThat(initials(authors.search("", null))).isEqualTo("AbCD");
        assertThat(initials(authors.search("y", year(1975)))).isEqualTo("C");
        assertThat(initials(authors.lastTwoOf(List.of("Ada", "bo_b", "Dee")))).isEqualTo("Db");
        assertThat(authors.lastTwoOf(List.of())).isEmpty();
        assertThat(titles(authors.booksOf("Ada", Genre.SCI_FI))).containsExactly("Orbit");
    }

    @Test
    void jpqlSelectsValues() {
        assertThat(books.pagesOf(Genre.CRIME)).contains(501);
        assertThat(books.pagesOf(Genre.POETRY)).isEmpty();
        assertThat(books.genres()).containsExactly(Genre.CRIME, Genre.SCI_FI);
        assertThat(books.totals()).containsExactly(new Books.Total("Ada", 2), new Books.Total("bo_b", 1));
        assertThat(books.writerOf("Knife")).map(Author::id).contains(902L);
        assertThatThrownBy(() -> books.meanPagesOf(Genre.CRIME)).hasMessage("A result does not fit the type Long");
        assertThatThrownBy(() -> books.meanPagesOf(Genre.POETRY)).isInstanceOf(EmptyResultDataAccessException.class);
    }

    @Test
    void aQueryTakesTheSpellingsOfSpringDataJpa() {
        assertThat(titles(books.longerThan(50))).containsExactly("Orbit", "Knife", "Alibi");
        assertThat(books.titlesAbove(null)).containsExactly("Alibi", "Anon", "Knife", "Orbit");
        assertThat(books.titlesAbove(450L)).containsExactly("Orbit");
        assertThat(titles(books.withNoSum(1))).containsExactly("Anon");
    }
}
