package dev.rubric.examples.shop;

import static java.util.Objects.requireNonNull;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.examples.shop.model.Cart;
import dev.rubric.examples.shop.model.Customer;
import dev.rubric.examples.shop.model.Order;
import dev.rubric.examples.shop.model.OrderLine;
import dev.rubric.examples.shop.model.Product;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewStore;
import jakarta.persistence.LockModeType;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Places and amends orders. Records and the ledger's repository share one transaction, so all of it happens or none. */
@Service
class Checkout {
    private final Schemas schemas;
    private final ViewStore<Customer, Long> customers;
    private final ViewStore<Product, Long> products;
    private final ViewStore<Order, Long> orders;
    private final Ledger ledger;

    private record Item(long productId, long quantity) {}

    Checkout(Records records, Ledger ledger) {
        this.schemas = records.schemas();
        this.customers = Customer.store(records);
        this.products = Product.store(records);
        this.orders = Order.store(records);
        this.ledger = ledger;
    }

    @Transactional
    Order place(Cart cart) {
        Customer customer = lockCustomer(cart.customerId())
                .orElseThrow(() -> refusal(cart.record(), "customerId", "That customer no longer exists"));
        List<Item> items = cart.items().stream()
                .map(item -> new Item(item.productId(), item.quantity()))
                .toList();
        Map<Long, Product> shelf = moveStock(List.of(), items, cart.record(), "items");
        List<OrderLine> lines = items.stream()
                .map(item -> OrderLine.builder(schemas)
                        .productId(item.productId())
                        .quantity(item.quantity())
                        .price(requireNonNull(shelf.get(item.productId())).price())
                        .draft())
                .toList();
        Order order = orders.insert(Order.builder(schemas)
                .customerId(cart.customerId())
                .total(total(lines))
                .lines(lines)
                .build());
        charge(customer, order, order.total());
        return order;
    }

    /** The order's version refuses the write unless {@code stored} is still what the database has. */
    @Transactional
    Order amend(Order stored, Order edited) {
        Customer customer = lockCustomer(stored.customerId())
                .orElseThrow(() -> refusal(edited.record(), "", "The customer of this order no longer exists"));
        if (edited.lines().isEmpty()) {
            throw refusal(edited.record(), "lines", "An order needs at least one line");
        }
        Order order = orders.update(edited.withTotal(total(edited.lines())))
                .orElseThrow(() -> refusal(edited.record(), "", "This order no longer exists"));
        moveStock(items(stored), items(edited), edited.record(), "lines");
        charge(customer, order, order.total().subtract(stored.total()));
        return order;
    }

    private Optional<Customer> lockCustomer(long id) {
        return customers.lock(LockModeType.PESSIMISTIC_WRITE).find(id);
    }

    private void charge(Customer customer, Order order, BigDecimal amount) {
        if (amount.signum() != 0) {
            ledger.save(new LedgerEntry(requireNonNull(order.id()), amount));
            customers.update(customer.withSpent(amount.add(customer.spent())));
        }
    }

    /** Puts some items back on the shelf and takes others from it. A refusal names its row under the form's path. */
    private Map<Long, Product> moveStock(List<Item> returned, List<Item> taken, SchemaRecord form, String path) {
        Map<Long, Product> shelf = lockProducts(Stream.concat(returned.stream(), taken.stream())
                .map(Item::productId)
                .toList());
        Map<Long, Long> spare = new HashMap<>();
        returned.forEach(item -> spare.merge(item.productId(), item.quantity(), Long::sum));
        for (int i = 0; i < taken.size(); i++) {
            long id = taken.get(i).productId();
            long quantity = taken.get(i).quantity();
            long own = spare.getOrDefault(id, 0L);
            Product product = shelf.get(id);
            if (product == null || (quantity > own && !Boolean.TRUE.equals(product.onSale()))) {
                throw refusal(form, path + "[" + i + "].productId", "That product is not on sale");
            } else if (product.stock() + own < quantity) {
                throw refusal(form, path + "[" + i + "].quantity", "Only " + (product.stock() + own) + " left");
            }
            spare.put(id, own - quantity);
        }
        shelf.forEach(
                (id, product) -> products.update(product.withStock(product.stock() + spare.getOrDefault(id, 0L))));
        return shelf;
    }

    /** In key order, so that two checkouts cannot deadlock. */
    private Map<Long, Product> lockProducts(List<Long> ids) {
        return products
                .where(Product.ID.in(ids))
                .orderBy(Product.ID.asc())
                .lock(LockModeType.PESSIMISTIC_WRITE)
                .all()
                .stream()
                .collect(Collectors.toMap(Product::id, product -> product));
    }

    private static BigDecimal total(List<OrderLine> lines) {
        return lines.stream()
                .map(line -> line.price().multiply(BigDecimal.valueOf(line.quantity())))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static List<Item> items(Order order) {
        return order.lines().stream()
                .map(line -> new Item(line.productId(), line.quantity()))
                .toList();
    }

    private static InvalidRecordException refusal(SchemaRecord form, String path, String message) {
        return new InvalidRecordException(
                form.schema().name(), form.withError(path, message).errorList());
    }
}
