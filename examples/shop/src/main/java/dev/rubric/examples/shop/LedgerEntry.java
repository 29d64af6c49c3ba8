package dev.rubric.examples.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** An ordinary JPA entity, in the same persistence unit as the schemas. */
@Entity
@Table(name = "ledger")
class LedgerEntry {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    @Nullable
    Long id;

    long orderId;

    BigDecimal amount = BigDecimal.ZERO;

    LedgerEntry() {}

    LedgerEntry(long orderId, BigDecimal amount) {
        this.orderId = orderId;
        this.amount = amount;
    }
}
