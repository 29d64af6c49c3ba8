package dev.rubric.tests.repositories;

import dev.rubric.spring.data.Query;
import dev.rubric.tests.repositories.model.Loan;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.ListCrudRepository;

/** A typed class is enough to make a plain repository Rubric's. */
interface Loans extends ListCrudRepository<Loan, List<Object>> {
    List<Loan> findByCheckIn(LocalDate day);

    List<Loan> findByCheckIn(Collection<String> checks);

    List<Loan> findByTermsAndConditionsTrueAndReaderName(String reader);

    Window<Loan> findTop2By(ScrollPosition position, Sort sort);

    @Query("select l from Loan l where l.number = ?1")
    List<Loan> numbered(long number);
}
