package dev.rubric.examples.shop;

import static java.util.Objects.requireNonNull;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.examples.shop.model.Cart;
import dev.rubric.examples.shop.model.CartItem;
import dev.rubric.examples.shop.model.Customer;
import dev.rubric.examples.shop.model.Order;
import dev.rubric.examples.shop.model.OrderLine;
import dev.rubric.examples.shop.model.Product;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewStore;
import jakarta.persistence.LockModeType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Places an order. Records and the ledger's repository share one transaction, so all of it happens or none. */
@Service
class Checkout {
    private final Schemas schemas;
    private final ViewStore<Customer, Long> customers;
    private final ViewStore<Product, Long> products;
    private final ViewStore<Order, Long> orders;
    private final ViewStore<OrderLine, Long> lines;
    private final Ledger ledger;

    Checkout(Records records, Ledger ledger) {
        this.schemas = records.schemas();
        this.customers = Customer.store(records);
        this.products = Product.store(records);
        this.orders = Order.store(records);
        this.lines = OrderLine.store(records);
        this.ledger = ledger;
    }

    @Transactional
    Order place(Cart cart) {
        Customer customer = customers
                .lock(LockModeType.PESSIMISTIC_WRITE)
                .find(cart.customerId())
                .orElseThrow(() -> refusal(cart, "customerId", "That customer no longer exists"));
        Map<Long, Product> shelf = lockProducts(cart);
        BigDecimal total = BigDecimal.ZERO;
        for (int i = 0; i < cart.items().size(); i++) {
            CartItem item = cart.items().get(i);
            Product product = shelf.get(item.productId());
            if (product == null) {
                throw refusal(cart, "items[" + i + "].productId", "That product is not on sale");
            } else if (product.stock() < item.quantity()) {
                throw refusal(cart, "items[" + i + "].quantity", "Only " + product.stock() + " left");
            }
            shelf.put(
                    item.productId(),
                    products.update(product.withStock(product.stock() - item.quantity()))
                            .orElseThrow());
            total = total.add(product.price().multiply(BigDecimal.valueOf(item.quantity())));
        }
        Order order = orders.insert(Order.builder(schemas)
                .customerId(cart.customerId())
                .total(total)
                .build());
        long orderId = requireNonNull(order.id());
        for (CartItem item : cart.items()) {
            lines.insert(OrderLine.builder(schemas)
                    .orderId(orderId)
                    .productId(item.productId())
                    .quantity(item.quantity())
                    .price(requireNonNull(shelf.get(item.productId())).price())
                    .build());
        }
        ledger.save(new LedgerEntry(orderId, total));
        customers.update(customer.withSpent(total.add(customer.spent())));
        return order;
    }

    /** In key order, so that two checkouts cannot deadlock. */
    private Map<Long, Product> lockProducts(Cart cart) {
        List<Long> ids = cart.items().stream().map(CartItem::productId).toList();
        return products
                .where(Product.ID.in(ids).and(Product.ON_SALE.eq(true)))
                .orderBy(Product.ID.asc())
                .lock(LockModeType.PESSIMISTIC_WRITE)
                .all()
                .stream()
                .collect(Collectors.toMap(Product::id, product -> product));
    }

    private static InvalidRecordException refusal(Cart cart, String path, String message) {
        return new InvalidRecordException(
                "Cart", cart.record().withError(path, message).errorList());
    }
}
