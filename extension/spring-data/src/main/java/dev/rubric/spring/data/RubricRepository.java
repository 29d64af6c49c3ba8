package dev.rubric.spring.data;

import dev.rubric.TypedRecord;
import dev.rubric.jpa.ViewStore;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.data.repository.ListPagingAndSortingRepository;
import org.springframework.data.repository.NoRepositoryBean;

/**
 * A Spring Data repository of a generated typed class. Its methods run on the schema's store, so validation, hooks,
 * scopes, soft delete and tenants all hold.
 *
 * <pre>{@code
 * interface Customers extends RubricRepository<Customer, Long> {
 *     Optional<Customer> findByEmailIgnoreCase(String email);
 * }
 * }</pre>
 *
 * Records are immutable, so go on with the one that {@code save} returns.
 *
 * @param <T> the typed class
 * @param <ID> the type of its key, which is {@code List<Object>} for a key of several fields
 */
@NoRepositoryBean
public interface RubricRepository<T extends TypedRecord<T>, ID>
        extends ListCrudRepository<T, ID>, ListPagingAndSortingRepository<T, ID> {
    /** The store behind this repository, for upserts, bulk writes, totals and queries that are built at run time. */
    ViewStore<T, ID> store();
}
