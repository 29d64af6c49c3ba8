package dev.rubric.depot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.jpa.Records;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import jakarta.persistence.EntityManager;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** A filtering class loader would not do, since the starter's own classes would still see the jars. */
class BareStartTest {
    private static final String OPTIONAL_JARS =
            "(micrometer-(core|jakarta)|spring-boot-(actuator|health|micrometer)).*";

    @Test
    @SuppressWarnings("unchecked")
    void observationsNeedNeitherMicrometersCoreNorActuator(@TempDir Path folder) throws Exception {
        List<URL> rest = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            File file = new File(entry);
            if (!file.getName().matches(OPTIONAL_JARS)) {
                rest.add(file.toURI().toURL());
            }
        }
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader bare = new URLClassLoader(rest.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            assertThat(bare.getResource("io/micrometer/core/instrument/MeterRegistry.class"))
                    .isNull();
            Thread.currentThread().setContextClassLoader(bare);
            Function<Path, String> application = (Function<Path, String>)
                    bare.loadClass(Bare.class.getName()).getConstructor().newInstance();
            assertThat(application.apply(Files.writeString(folder.resolve("depot.schema"), Depot.SCHEMAS)))
                    .isEqualTo("persist Rack 1");
        } finally {
            Thread.currentThread().setContextClassLoader(own);
        }
    }

    public static class Bare implements Function<Path, String> {
        @Bean
        ObservationRegistry registry(Depot.Recorder recorder) {
            ObservationRegistry registry = ObservationRegistry.create();
            registry.observationConfig().observationHandler(recorder);
            return registry;
        }

        @Override
        public String apply(Path schemas) {
            try (ConfigurableApplicationContext depot = new SpringApplicationBuilder(Depot.class, Bare.class)
                    .web(WebApplicationType.NONE)
                    .registerShutdownHook(false)
                    .run("--spring.datasource.url=jdbc:h2:mem:bare", "--rubric.schemas=file:" + schemas)) {
                Records records = depot.getBean(Records.class);
                records.transaction(() -> depot.getBean(EntityManager.class)
                        .persist(records.store("Rack").schema().record(Map.of("name", "top"))));
                Observation.Context call =
                        depot.getBean(Depot.Recorder.class).stopped.get(0);
                return call.getContextualName() + " "
                        + call.getHighCardinalityKeyValue("rows").getValue();
            }
        }
    }
}
