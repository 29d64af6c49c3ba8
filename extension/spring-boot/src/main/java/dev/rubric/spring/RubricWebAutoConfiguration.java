package dev.rubric.spring;

import dev.rubric.Schemas;
import dev.rubric.forms.thymeleaf.RubricDialect;
import dev.rubric.spring.internal.startup.RubricProperties;
import dev.rubric.spring.internal.web.BeanProblems;
import dev.rubric.spring.internal.web.FormBindings;
import dev.rubric.spring.internal.web.OwnHandlers;
import dev.rubric.spring.internal.web.ProblemResolver;
import dev.rubric.spring.internal.web.RecordProblems;
import java.util.List;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** {@link Input} parameters and problem responses for Spring MVC; and the Thymeleaf dialect and OpenAPI, where present. */
@AutoConfiguration(after = RubricAutoConfiguration.class)
@EnableConfigurationProperties(RubricProperties.class)
public final class RubricWebAutoConfiguration {
    RubricWebAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(DispatcherServlet.class)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Mvc {
        @Bean
        WebMvcConfigurer rubricInputs(Schemas schemas, RubricProperties properties) {
            return new WebMvcConfigurer() {
                @Override
                public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
                    resolvers.add(new InputResolver(schemas, properties.web().maxBodySize()));
                }

                @Override
                public void addInterceptors(InterceptorRegistry registry) {
                    registry.addInterceptor(new FormBindings(schemas));
                }
            };
        }

        /** A misspelled schema stops the start, and not the first request. */
        @Bean
        SmartInitializingSingleton rubricInputCheck(
                Schemas schemas, ObjectProvider<RequestMappingHandlerMapping> mappings) {
            return () -> mappings.stream()
                    .flatMap(mapping -> mapping.getHandlerMethods().values().stream())
                    .forEach(handler -> {
                        InputParameter.allOf(handler, schemas);
                        Optional.ofNullable(handler.getMethodAnnotation(Output.class))
                                .ifPresent(output -> schemas.get(output.value()));
                    });
        }

        @Bean
        @ConditionalOnBooleanProperty(name = "rubric.web.problems", matchIfMissing = true)
        ProblemResolver rubricRecordProblems(Schemas schemas, ApplicationContext context) {
            return new ProblemResolver(schemas, new RecordProblems(schemas, new OwnHandlers(context)));
        }

        @Bean
        @ConditionalOnBooleanProperty("rubric.web.bean-problems")
        ProblemResolver rubricBeanProblems(Schemas schemas) {
            return new ProblemResolver(schemas, new BeanProblems(schemas));
        }

        @Configuration(proxyBeanMethods = false)
        @ConditionalOnClass(name = "org.springdoc.core.customizers.GlobalOperationComponentsCustomizer")
        static class OpenApi {
            @Bean
            OpenApiOperations rubricOpenApi(Schemas schemas) {
                return new OpenApiOperations(schemas);
            }
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.thymeleaf.TemplateEngine")
    static class Thymeleaf {
        @Bean
        @ConditionalOnMissingBean
        RubricDialect rubricDialect() {
            return new RubricDialect();
        }
    }
}
