package dev.rubric.spring.data;

import dev.rubric.jpa.Records;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;
import org.springframework.data.repository.core.support.TransactionalRepositoryFactoryBeanSupport;

/** The bean of one repository, with Spring's {@code @Transactional} and exception translation around it. */
final class RepositoryBean<R extends Repository<T, ID>, T, ID> extends TransactionalRepositoryFactoryBeanSupport<R, T, ID> {
    private final Records records;

    RepositoryBean(Class<? extends R> repository, Records records) {
        super(repository);
        this.records = records;
    }

    @Override
    protected RepositoryFactorySupport doCreateRepositoryFactory() {
        return new RepositoryFactory(records);
    }
}
