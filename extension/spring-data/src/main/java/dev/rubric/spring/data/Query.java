package dev.rubric.spring.data;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.data.annotation.QueryAnnotation;

/**
 * Gives a repository method its query in JPQL: a condition on the alias {@code it}, or a whole {@code select}.
 *
 * <pre>{@code
 * @Query("length(it.name) > :length")
 * Page<Customer> withLongName(int length, Pageable pageable);
 *
 * @Query("select c from Customer c join c.orders o where o.total > ?1 order by c.name")
 * List<Customer> bigSpenders(BigDecimal total);
 * }</pre>
 *
 * The count for a page is derived from the same text.
 */
@Documented
@QueryAnnotation
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
public @interface Query {
    String value();
}
