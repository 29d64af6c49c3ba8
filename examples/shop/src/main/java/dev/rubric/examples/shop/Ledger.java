package dev.rubric.examples.shop;

import java.math.BigDecimal;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface Ledger extends JpaRepository<LedgerEntry, Long> {
    @Query("select coalesce(sum(entry.amount), 0) from LedgerEntry entry")
    BigDecimal takings();
}
