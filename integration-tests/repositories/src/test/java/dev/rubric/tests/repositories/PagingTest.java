package dev.rubric.tests.repositories;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Loan;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.support.WindowIterator;

class PagingTest extends Shelves {
    private static final Sort BY_NAME = Sort.by(Sort.Order.asc("name").ignoreCase());

    @Test
    void aSortTakesPathsCaseAndNulls() {
        assertThat(initials(authors.findAll(BY_NAME.reverse()))).isEqualTo("DCbA");
        assertThat(initials(authors.findAll(Sort.by(Sort.Order.asc("born").nullsFirst()))))
                .isEqualTo("DACb");
        assertThat(initials(
                        authors.findAll(Sort.by(Sort.Order.desc("home.floor").nullsLast()))))
                .isEqualTo("bACD");
        assertThat(titles(books.findAll(
                        Sort.by(Sort.Order.desc("author.name").ignoreCase().nullsLast()))))
                .containsExactly("Knife", "Alibi", "Orbit", "Anon");
        for (String property :
                List.of("nothing", "pin", "books.title", "tags", "name desc", "lower(name)", "home.city.x")) {
            assertThatThrownBy(() -> authors.findSliceBy(PageRequest.of(0, 1, Sort.by(property))))
                    .isInstanceOfSatisfying(
                            InvalidRecordException.class,
                            refusal -> assertThat(refusal.errorCode("sort")).isEqualTo("ENUM"));
        }
    }

    @Test
    void pagesAndSlicesKnowWhatFollows() {
        Page<Author> page = authors.findByNameStartingWith("", PageRequest.of(0, 3, BY_NAME));
        Page<Author> ofTop = authors.findTop3By(PageRequest.of(1, 2));

        assertThat(initials(page)).isEqualTo("AbC");
        assertThat(page.getTotalElements()).isEqualTo(4);
        assertThat(initials(authors.findByNameStartingWith("", Pageable.unpaged(BY_NAME.reverse()))))
                .isEqualTo("DCbA");
        assertThat(authors.findByNameStartingWith("", PageRequest.of(Integer.MAX_VALUE, 9))
                        .getTotalElements())
                .isEqualTo(4);
        assertThat(initials(ofTop)).isEqualTo("C");
        assertThat(authors.findTop3By(PageRequest.of(5, 2)).getTotalElements()).isEqualTo(3);
        assertThat(initials(authors.findSliceBy(PageRequest.of(0, 2)))).isEqualTo("Ab");
        assertThat(authors.findSliceBy(PageRequest.of(0, 2)).hasNext()).isTrue();
        assertThat(authors.findSliceBy(PageRequest.of(1, 2)).hasNext()).isFalse();
    }

    @Test
    void everyScrollMeetsEachRowOnce() {
        for (Sort sort : List.of(
                Sort.unsorted(),
                BY_NAME,
                Sort.by("active"),
                Sort.by("email").descending(),
                Sort.by(Sort.Order.asc("home.city").ignoreCase().nullsFirst()))) {
            List<Author> all = authors.findAll(sort);
            for (ScrollPosition start : List.of(ScrollPosition.keyset(), ScrollPosition.offset())) {
                assertThat(WindowIterator.of(position -> authors.findTop2By(position, sort))
                                .startingAt(start))
                        .toIterable()
                        .as("%s from %s", sort, start)
                        .containsExactlyElementsOf(all);
            }
            Window<Author> last = authors.findTop2By(ScrollPosition.keyset().backward(), sort);
            Window<Author> first = authors.findTop2By(last.positionAt(0), sort);
            assertThat(first.and(last)).as("%s backward", sort).containsExactlyElementsOf(all);
            assertThat(List.of(last.hasNext(), first.hasNext())).containsExactly(true, false);
        }
    }

    @Test
    void aKeysetHoldsTheWholeKeyButNoRelation() {
        Window<Loan> first = loans.findTop2By(ScrollPosition.keyset(), Sort.by("readerName"));

        assertThat(loans.findTop2By(first.positionAt(1), Sort.by("readerName")))
                .extracting(Loan::branch)
                .containsExactly("west");
        assertThatThrownBy(() -> books.findFirstBy(ScrollPosition.keyset(), Sort.by("author.name")))
                .hasMessageContaining("scroll with ScrollPosition.offset()");
    }
}
