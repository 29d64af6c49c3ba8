package dev.rubric.tests.repositories;

import dev.rubric.Schemas;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.repositories.model.Author;
import dev.rubric.tests.repositories.model.Book;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.data.util.Streamable;

/** The base of the tests that share the application. Each starts with the same four authors and five books. */
@SpringBootTest
abstract class Shelves {
    @Autowired
    Schemas schemas;

    @Autowired
    TestDatabase database;

    @Autowired
    Authors authors;

    @Autowired
    Books books;

    @Autowired
    Loans loans;

    @Autowired
    Notices notices;

    @BeforeEach
    void fill() {
        Library.TENANT.set("north");
        Library.HOOKS.clear();
        database.execute("""
                delete from chapters; delete from books; delete from authors; delete from loans; delete from notices; delete from visit;
                insert into authors (id, name, email, born, active, home, tags, version) values
                    (901, 'Ada', 'Ada@example.com', '1970-01-01', true, '{"city": "Oslo", "floor": 2}', '["new"]', 0),
                    (902, 'bo_b', null, '1990-01-01', true, '{"city": "Bern", "floor": 10}', '[]', 0),
                    (903, 'Cy 100%', 'cy@example.com', '1980-01-01', true, null, null, 0),
                    (904, 'Dee', null, null, false, null, '["old", "new"]', 0);
                insert into books (id, title, genre, pages, author_id, deleted_at) values
                    (911, 'Alibi', 'crime', 100, 901, null), (912, 'Orbit', 'sci-fi', 500, 901, null),
                    (913, 'Knife', 'crime', 401, 902, null), (914, 'Anon', null, 10, null, null),
                    (915, 'Gone', 'poetry', 900, 901, now());
                insert into chapters (id, book_id, heading) values (921, 913, 'Dawn');
                insert into loans (branch, number, "check", check_in, terms_and_conditions, reader_name) values
                    ('east', 1, 'due', '2026-01-01', true, 'Eve'), ('east', 2, null, null, true, 'Al'),
                    ('west', 1, null, null, false, 'Eve');
                insert into notices (org, code, text, published) values
                    ('north', 'a', 'Open', true), ('north', 'b', 'Open soon', false), ('south', 'a', 'Open late', true),
                    ('south', 'b', 'Opening', true);
                """);
    }

    /** The first letter of each name, in order. */
    static String initials(Iterable<Author> found) {
        StringBuilder initials = new StringBuilder();
        found.forEach(author -> initials.append(author.name().charAt(0)));
        return initials.toString();
    }

    static List<String> titles(Iterable<Book> found) {
        return Streamable.of(found).map(Book::title).toList();
    }

    static LocalDate year(int year) {
        return LocalDate.of(year, 1, 1);
    }
}
