package dev.rubric.tests.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.annotations.TenantId;

/** An application's own entity, which hides other tenants' rows and closed ones. */
@Entity
@Table(name = "ledgers")
@SQLRestriction("not closed")
public class Ledger {
    @Id
    Long id;

    String title;

    @TenantId
    String tenant;

    protected Ledger() {}
}
