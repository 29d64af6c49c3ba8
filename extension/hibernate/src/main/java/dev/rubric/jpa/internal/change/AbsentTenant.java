package dev.rubric.jpa.internal.change;

import java.util.List;
import java.util.UUID;

/**
 * Values that stand for no tenant. Once an entity has {@code @TenantId}, Hibernate opens a session only for a value of
 * that field's type, even to read a shared table. None of them ever reaches the database.
 */
public final class AbsentTenant {
    private static final List<Object> VALUES =
            List.of(Long.MIN_VALUE, Integer.MIN_VALUE, Short.MIN_VALUE, new UUID(-1, -2), "\0no tenant");

    private AbsentTenant() {}

    public static Object ofType(Class<?> type) {
        return VALUES.stream()
                .filter(type::isInstance)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("The current tenant cannot be given to @TenantId fields"
                        + " of type " + type.getName() + "; make them a Long, an Integer, a UUID or a String"));
    }

    public static boolean is(Object tenant) {
        return VALUES.contains(tenant);
    }
}
