package dev.rubric.clinic;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.hibernate.annotations.Immutable;

@Entity
@Immutable
@Table(name = "owners")
class OwnerRow {
    @Id
    Long id;

    String name;

    String getName() {
        return name;
    }
}
