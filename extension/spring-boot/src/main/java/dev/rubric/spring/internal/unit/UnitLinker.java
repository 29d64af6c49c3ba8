package dev.rubric.spring.internal.unit;

import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.orm.jpa.SharedEntityManagerCreator;

/** Links each factory that has the property {@value Records#UNIT} with the application's main one, and with the others. */
public record UnitLinker(ApplicationContext context) implements SmartInitializingSingleton {
    @Override
    public void afterSingletonsInstantiated() {
        // Asking a lone factory for its properties would wait for a Hibernate that starts in the background.
        if (context.getBeanNamesForType(EntityManagerFactory.class).length < 2) {
            return;
        }
        Collection<EntityManagerFactory> factories =
                context.getBeansOfType(EntityManagerFactory.class).values();
        List<Records> units = new ArrayList<>();
        factories.stream().filter(UnitLinker::isNamed).map(UnitLinker::shared).forEach(units::add);
        EntityManagerFactory main =
                context.getBeanProvider(EntityManagerFactory.class).getIfUnique();
        if (!units.isEmpty() && main != null && !isNamed(main)) {
            units.add(shared(main));
        }
        for (int i = 0; i < units.size(); i++) {
            units.subList(0, i).forEach(units.get(i)::link);
        }
    }

    private static boolean isNamed(EntityManagerFactory factory) {
        return factory.getProperties().get(Records.UNIT) != null;
    }

    private static Records shared(EntityManagerFactory factory) {
        return Records.of(SharedEntityManagerCreator.createSharedEntityManager(factory));
    }
}
