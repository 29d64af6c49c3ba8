package dev.rubric.spring.data;

import dev.rubric.TypedRecord;
import dev.rubric.jpa.Records;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.repository.core.EntityInformation;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;
import org.springframework.data.repository.query.QueryLookupStrategy;
import org.springframework.data.repository.query.ValueExpressionDelegate;

/** Puts a repository together: the methods that it inherits, and a query for each of its own. */
final class RepositoryFactory extends RepositoryFactorySupport {
    private final Records records;

    RepositoryFactory(Records records) {
        this.records = records;
    }

    @Override
    protected Class<?> getRepositoryBaseClass(RepositoryMetadata metadata) {
        return StoreRepository.class;
    }

    @Override
    protected Object getTargetRepository(RepositoryInformation repository) {
        TypedTable table = TypedTable.of(repository.getDomainType(), records);
        if (!table.keyType().equals(repository.getIdType())) {
            throw new IllegalStateException(repository.getRepositoryInterface().getName() + " declares its key as "
                    + repository.getIdType().getSimpleName() + ", but the key of "
                    + table.schema().name() + " is a "
                    + (table.keyType().equals(List.class)
                            ? "List<Object>"
                            : table.keyType().getSimpleName()));
        }
        MethodAnnotations.check(repository);
        return new StoreRepository<>(table.store(), records);
    }

    @Override
    protected Optional<QueryLookupStrategy> getQueryLookupStrategy(
            QueryLookupStrategy.@Nullable Key key, ValueExpressionDelegate expressions) {
        return Optional.of((method, repository, projections, named) -> new MethodQueries(
                        records, new ProjectionMapper(projections))
                .of(new RepositoryMethod(method, repository, projections)));
    }

    /** With it, Spring MVC turns a key in a path into a record. */
    @Override
    public EntityInformation<?, ?> getEntityInformation(RepositoryMetadata metadata) {
        return new KeyInformation(TypedTable.of(metadata.getDomainType(), records));
    }

    private record KeyInformation(TypedTable table) implements EntityInformation<Object, Object> {
        @Override
        public boolean isNew(Object view) {
            return getId(view) == null;
        }

        @Override
        public @Nullable Object getId(Object view) {
            List<Object> key = TypedTable.keyOf(((TypedRecord<?>) view).record());
            return key == null || key.size() > 1 ? key : JavaValues.shown(key.get(0), table.keyType());
        }

        @Override
        @SuppressWarnings("unchecked")
        public Class<Object> getIdType() {
            return (Class<Object>) table.keyType();
        }

        @Override
        @SuppressWarnings("unchecked")
        public Class<Object> getJavaType() {
            return (Class<Object>) table.type();
        }
    }
}
