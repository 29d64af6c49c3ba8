package com.example;

import com.example.model.Book;
import com.example.model.Loan;
import com.example.model.Member;
import com.example.model.Shelf;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.time.LocalDate;

/** Lends a book and lists the member's loans. Its one argument is the database's JDBC URL. */
public final class Library {
    public static void main(String[] arguments) {
        PersistenceConfiguration unit =
                new PersistenceConfiguration("library").property(PersistenceConfiguration.JDBC_URL, arguments[0]);
        try (EntityManagerFactory factory = unit.createEntityManagerFactory()) {
            Records records = Records.of(factory);
            Schemas schemas = records.schemas();
            Member ada = Member.store(records)
                    .upsert(Member.builder(schemas).email("ada@example.com").build(), Member.EMAIL);
            Shelf shelf = Shelf.builder(schemas).room("Attic").row(3).build();
            Book book = Book.store(records).insert(Book.builder(schemas).title("Tides").shelf(shelf).build());
            LocalDate due = LocalDate.of(2030, 1, 31);
            Loan.store(records).insert(Loan.builder(schemas).bookId(book.id()).memberId(ada.id()).due(due).build());

            for (Loan loan : Loan.store(records)
                    .where(Loan.MEMBER.has(Member.EMAIL.eq("ada@example.com")))
                    .includes(Loan.BOOK, Loan.MEMBER)
                    .all()) {
                Book lent = loan.book();
                System.out.printf(
                        "%s has %s (%s, %s) until %s%n",
                        loan.member().email(), lent.title(), lent.format(), lent.shelf().room(), loan.due());
            }
        }
    }
}
