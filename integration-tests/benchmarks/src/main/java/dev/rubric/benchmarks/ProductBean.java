package dev.rubric.benchmarks;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.Instant;

/** {@link Products} as an application would write it without Rubric. */
@MappedSuperclass
@SuppressWarnings("NullAway.Init")
public class ProductBean {
    @NotNull
    @Size(max = 20)
    @Column(unique = true)
    String sku;

    @NotNull
    @Size(min = 2, max = 100)
    String name;

    @NotNull
    @Email
    String contact;

    @Min(0)
    Long quantity;

    @DecimalMin("0")
    BigDecimal price;

    Boolean active;
    Instant seen;

    ProductBean set(Products.Product product) {
        sku = product.sku();
        name = product.name();
        contact = product.contact();
        quantity = product.quantity();
        price = product.price();
        active = product.active();
        seen = product.seen();
        return this;
    }

    /** Its inserts can be batched. */
    @Entity(name = "Pooled")
    @Table(name = "products")
    public static class Pooled extends ProductBean {
        @Id
        @GeneratedValue(generator = "pooled")
        @SequenceGenerator(name = "pooled", sequenceName = "pooled", allocationSize = 50)
        Long id;
    }

    /** The same mapping as Rubric's. */
    @Entity(name = "Identity")
    @Table(name = "products")
    public static class Identity extends ProductBean {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;
    }
}
