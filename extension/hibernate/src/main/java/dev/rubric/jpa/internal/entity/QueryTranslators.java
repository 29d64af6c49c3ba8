package dev.rubric.jpa.internal.entity;

import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.cfg.QuerySettings;
import org.hibernate.engine.spi.LoadQueryInfluencers;
import org.hibernate.query.spi.QueryOptions;
import org.hibernate.query.spi.QueryParameterBindings;
import org.hibernate.query.sqm.internal.DomainParameterXref;
import org.hibernate.query.sqm.sql.SqmTranslator;
import org.hibernate.query.sqm.sql.SqmTranslatorFactory;
import org.hibernate.query.sqm.tree.SqmDmlStatement;
import org.hibernate.query.sqm.tree.select.SqmSelectStatement;
import org.hibernate.service.spi.ServiceContributor;
import org.hibernate.sql.ast.spi.SqlAstCreationContext;
import org.hibernate.sql.ast.tree.MutationStatement;
import org.hibernate.sql.ast.tree.select.SelectStatement;

/** Has Hibernate translate queries with {@link OptionalJoins}, unless the application or its dialect has a translator. */
public final class QueryTranslators implements ServiceContributor, SqmTranslatorFactory {
    @Override
    public void contribute(StandardServiceRegistryBuilder registry) {
        if (registry.getSettings().get(QuerySettings.SEMANTIC_QUERY_TRANSLATOR) == null) {
            registry.applySetting(QuerySettings.SEMANTIC_QUERY_TRANSLATOR, QueryTranslators.class.getName());
        }
    }

    @Override
    public SqmTranslator<SelectStatement> createSelectTranslator(
            SqmSelectStatement<?> statement,
            QueryOptions options,
            DomainParameterXref parameters,
            QueryParameterBindings bindings,
            LoadQueryInfluencers influencers,
            SqlAstCreationContext context,
            boolean deduplicate) {
        SqmTranslatorFactory own = context.getDialect().getSqmTranslatorFactory();
        return own != null
                ? own.createSelectTranslator(
                        statement, options, parameters, bindings, influencers, context, deduplicate)
                : new OptionalJoins<>(statement, options, parameters, bindings, influencers, context, deduplicate);
    }

    @Override
    public SqmTranslator<? extends MutationStatement> createMutationTranslator(
            SqmDmlStatement<?> statement,
            QueryOptions options,
            DomainParameterXref parameters,
            QueryParameterBindings bindings,
            LoadQueryInfluencers influencers,
            SqlAstCreationContext context) {
        SqmTranslatorFactory own = context.getDialect().getSqmTranslatorFactory();
        return own != null
                ? own.createMutationTranslator(statement, options, parameters, bindings, influencers, context)
                : new OptionalJoins<MutationStatement>(
                        statement, options, parameters, bindings, influencers, context, false);
    }
}
