package dev.rubric.spring.data;

import static java.util.Objects.requireNonNull;

import dev.rubric.jpa.Records;
import org.jspecify.annotations.Nullable;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;
import org.springframework.data.repository.core.support.TransactionalRepositoryFactoryBeanSupport;

/** The bean of one repository, with Spring's {@code @Transactional} and exception translation around it. */
final class RepositoryBean<R extends Repository<T, ID>, T, ID>
        extends TransactionalRepositoryFactoryBeanSupport<R, T, ID> {
    private @Nullable Records records;

    RepositoryBean(Class<? extends R> repository) {
        super(repository);
    }

    /** Not a constructor argument: Spring constructs this to learn its type, and that would start Hibernate too early. */
    public void setRecords(Records records) {
        this.records = records;
    }

    @Override
    protected RepositoryFactorySupport doCreateRepositoryFactory() {
        return new RepositoryFactory(requireNonNull(records));
    }
}
