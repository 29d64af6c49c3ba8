package dev.rubric.tests.repositories;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.forms.Form;
import dev.rubric.spring.Pages;
import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Book;
import dev.rubric.tests.repositories.model.Chapter;
import dev.rubric.tests.repositories.model.Loan;
import dev.rubric.tests.repositories.model.Notice;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.RequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.context.WebApplicationContext;

class InheritedMethodsTest extends Shelves {
    @Autowired
    TransactionTemplate transaction;

    private Author named(String name) {
        return Author.builder(schemas).name(name).draft();
    }

    @Test
    void saveInsertsOrUpdatesWithTheHooksOfEach() {
        Author eve = authors.save(Author.builder(schemas).name("Eve").build());
        Author renamed = authors.save(eve.withName("Eva"));

        assertThat(authors.findById(eve.id())).contains(renamed);
        assertThat(Library.HOOKS).containsExactly("create Eve", "update Eva");
        assertThatThrownBy(() -> authors.save(eve.withName("Late")))
                .isInstanceOf(OptimisticLockingFailureException.class);
        assertThatThrownBy(() -> authors.delete(eve)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThatThrownBy(() -> authors.save(null)).isInstanceOf(InvalidDataAccessApiUsageException.class);
    }

    @Test
    void aSaveDoesNotBringADeletedRowBack() {
        Loan loan = loans.findById(List.of("west", 1L)).orElseThrow();
        Author posted = Author.builder(schemas).id(904L).name("Dee").version(0L).build();
        loans.delete(loan);
        authors.deleteById(904L);

        assertThatThrownBy(() -> loans.save(loan.withCheck("late")))
                .isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(Form.of(posted.record())
                        .save(record -> authors.save(Author.of(record)).record())
                        .record()
                        .errorCode("version"))
                .isEqualTo("STALE");
        assertThat(authors.save(Author.builder(schemas).id(904L).name("Dee").build())
                        .id())
                .isEqualTo(904L);
    }

    @Test
    void savingAnUnchangedRecordNoticesWhatBecameOfItsRow() {
        Author ada = authors.findById(901L).orElseThrow();
        Book alibi = books.findById(911L).orElseThrow();
        assertThat(authors.save(ada).books()).hasSize(2);
        Author retired = authors.save(ada.withActive(false));
        authors.save(retired.withNote("later"));
        assertThatThrownBy(() -> authors.save(retired)).isInstanceOf(OptimisticLockingFailureException.class);
        books.save(alibi.withTitle("Other"));

        assertThatThrownBy(() -> authors.save(ada.withActive(true)))
                .isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(books.save(alibi).title()).isEqualTo("Other");
        books.deleteById(911L);
        assertThatThrownBy(() -> books.save(alibi)).isInstanceOf(OptimisticLockingFailureException.class);
        Notice draft = notices.save(
                Notice.builder(schemas).code("draft").published(false).build());
        assertThat(notices.save(draft)).isEqualTo(draft);
    }

    @Test
    void saveAllKeepsTheOrderAndIsAtomic() {
        Author ada = authors.findById(901L).orElseThrow();

        assertThat(initials(authors.saveAll(List.of(named("Zed"), ada.withNote("x"), named("Eve")))))
                .isEqualTo("ZAE");
        assertThat(Library.HOOKS).containsExactly("create Zed", "update Ada", "create Eve");
        assertThatThrownBy(() -> authors.saveAll(List.of(named("Fay"), named("x"))))
                .isInstanceOf(InvalidRecordException.class);
        assertThat(authors.count()).isEqualTo(6);
    }

    @Test
    void ownedChildrenAreSavedWithTheirParent() {
        Chapter one = Chapter.builder(schemas).heading("One").draft();
        Book saved = books.save(
                Book.builder(schemas).title("New").chapters(List.of(one)).build());
        books.save(saved.withChapters(List.of(saved.chapters().get(0).withHeading("First"), one)));

        assertThat(books.findById(saved.id()).orElseThrow().chapters())
                .extracting(Chapter::heading)
                .containsExactly("First", "One");
    }

    @Test
    void deletesRunHooksAndSkipWhatIsNotThere() {
        authors.deleteById(1L);
        authors.delete(named("Unsaved"));
        authors.deleteAllById(List.of(903L, 2L));
        authors.deleteAll(authors.findAllById(List.of(904L, 3L)));
        books.deleteAll();

        assertThat(Library.HOOKS).containsExactly("delete Cy 100%", "delete Dee");
        assertThat(authors.existsById(903L)).isFalse();
        assertThat(authors.existsById(901L)).isTrue();
        assertThat(books.count()).isZero();
        assertThat(books.store().onlyDeleted().count()).isEqualTo(5);
    }

    @Test
    void aKeyOfSeveralFieldsIsAList() {
        Loan loan = loans.save(
                Loan.builder(schemas).branch("west").number(2L).check("new").build());
        loans.save(
                Loan.builder(schemas).branch("west").number(2L).readerName("Al").build());
        loans.deleteById(List.of("east", 1L));

        assertThat(loans.findById(List.of("west", 2L))).contains(loan.withReaderName("Al"));
        assertThat(loans.findAllById(List.of(List.of("east", 2L), List.of("west", 1L), List.of("east", 1L))))
                .hasSize(2);
        assertThat(loans.numbered(2)).extracting(Loan::branch).containsExactly("east", "west");
    }

    @Test
    void tenantsAndTheDefaultScopeHoldOnEveryPath() {
        assertThat(notices.findAll()).extracting(Notice::text).containsExactly("Open");
        assertThat(notices.findByTextContaining("Open")).hasSize(1);
        assertThat(notices.written(PageRequest.of(0, 1)).getTotalElements()).isEqualTo(1);
        assertThat(notices.countWritten()).isEqualTo(1);
        notices.deleteById("b");
        assertThat(notices.deleteByTextContaining("Open")).isEqualTo(1);
        notices.deleteAll();
        assertThat(database.value("select count(*) from notices")).isEqualTo(3L);

        Library.TENANT.set("south");
        assertThat(notices.written(Pageable.unpaged()))
                .extracting(Notice::text)
                .containsExactly("Open late", "Opening");
    }

    @Test
    void includesOutliveTheTransaction() {
        Author ada = transaction.execute(status -> authors.findById(901L).orElseThrow());
        List<Author> inBern = transaction.execute(status -> authors.findByHomeCity("Bern"));
        List<List<Book>> read = transaction.execute(status -> List.of(
                books.findAll(), books.findAll(PageRequest.of(0, 1)).getContent(), books.findAllById(Set.of(911L))));

        assertThat(titles(ada.books())).containsExactly("Alibi", "Orbit");
        assertThat(ada.books().get(0).chapters()).isEmpty();
        assertThat(titles(inBern.get(0).books())).containsExactly("Knife");
        assertThat(read).extracting(rows -> rows.get(0).author().name()).containsOnly("Ada");
        assertThatThrownBy(() -> inBern.get(0).books().get(0).chapters()).hasMessageContaining("was not loaded");
        assertThat(authors.findById(1L)).isEmpty();
    }

    @Test
    void oneTransactionSpansBothKindsOfRepository(@Autowired Visits visits) {
        transaction.executeWithoutResult(status -> {
            visits.save(new Visit(1, "Eve"));
            authors.save(named("Eve"));
            status.setRollbackOnly();
        });
        transaction.executeWithoutResult(status -> {
            assertThatThrownBy(() -> authors.save(named("x"))).isInstanceOf(InvalidRecordException.class);
            visits.save(new Visit(2, "Eve"));
        });

        assertThat(visits.countByGuest("Eve")).isEqualTo(1);
        assertThat(authors.count()).isEqualTo(4);
    }

    @Test
    void defaultMethodsAndFragmentsRun() {
        assertThat(authors.retireBornBefore(year(1985))).isEqualTo(2);
        assertThat(authors.countByActive(true)).isEqualTo(1);
        assertThat(authors.headline()).isEqualTo("4 authors");
    }

    @Test
    void aTypedQueryGivesATypedPage() {
        Page<Author> page =
                Pages.of(authors.store().where(Author.ACTIVE.eq(true)), PageRequest.of(1, 2, Sort.by("born")));

        assertThat(initials(page)).isEqualTo("b");
        assertThat(page.getTotalElements()).isEqualTo(3);
    }

    @Test
    void failuresReachTheWebLayer(@Autowired WebApplicationContext context) throws Exception {
        MockMvc web = MockMvcBuilders.webAppContextSetup(context).build();

        assertThat(answer(web, MockMvcRequestBuilders.get("/authors/901/name"))).isEqualTo("200 Ada");
        assertThat(answer(web, MockMvcRequestBuilders.get("/authors?sort=pin")))
                .startsWith("400")
                .contains("sort");
        assertThat(answer(web, MockMvcRequestBuilders.post("/authors/901?name=x")))
                .startsWith("400")
                .contains("name");
        assertThat(answer(web, MockMvcRequestBuilders.post("/authors/901?email=CY@example.com")))
                .startsWith("409")
                .contains("UNIQUE");
        assertThat(answer(web, MockMvcRequestBuilders.post("/authors/901?name=Ann&version=7")))
                .startsWith("409")
                .contains("STALE");
        assertThatThrownBy(() -> answer(web, MockMvcRequestBuilders.post("/authors?name=Ann")))
                .rootCause()
                .hasMessageContaining("use @Input in place of @ModelAttribute");
        Library.TENANT.remove();
        assertThat(answer(web, MockMvcRequestBuilders.get("/notices"))).startsWith("403");
    }

    private static String answer(MockMvc web, RequestBuilder request) throws Exception {
        var response = web.perform(request).andReturn().getResponse();
        return response.getStatus() + " " + response.getContentAsString();
    }
}
