package dev.rubric.depot;

import dev.rubric.jpa.Records;
import dev.rubric.spring.SchemasCustomizer;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** An application that is watched. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
class Depot {
    static final String SCHEMAS = """
            @schema Rack { id: int, name: string(required, unique), crates: hasMany(Crate) }
            @schema Crate { id: int, label: string(min: 2), weight: int(min: 0), rack: belongsTo(Rack), @version }
            """;

    @Bean
    SchemasCustomizer rules(ObjectProvider<Records> records) {
        return schemas -> schemas.behaviour(
                "Crate",
                crate -> crate.beforeCreate(record -> {
                    String label = String.valueOf(record.get("label"));
                    if (label.startsWith("throw")) {
                        throw new IllegalStateException("Cannot take " + label);
                    } else if (label.startsWith("ask")) {
                        records.getObject().store("Rack").exists();
                    }
                    return label.startsWith("CODE") ? record.withError("label", label, "No") : record;
                }));
    }

    @Bean
    Recorder recorder() {
        return new Recorder();
    }

    /** Keeps what a tracer would be given. */
    static final class Recorder implements ObservationHandler<Observation.Context> {
        final List<Observation.Context> stopped = new CopyOnWriteArrayList<>();
        volatile String failingAt = "";

        @Override
        public boolean supportsContext(Observation.Context context) {
            return "rubric.store".equals(context.getName());
        }

        private void reach(String step) {
            if (step.equals(failingAt)) {
                throw new NoClassDefFoundError("The handler is broken");
            }
        }

        @Override
        public void onStart(Observation.Context context) {
            reach("start");
        }

        @Override
        public void onScopeOpened(Observation.Context context) {
            reach("open");
        }

        @Override
        public void onScopeClosed(Observation.Context context) {
            reach("close");
        }

        @Override
        public void onError(Observation.Context context) {
            reach("error");
        }

        @Override
        public void onStop(Observation.Context context) {
            reach("stop");
            stopped.add(context);
        }
    }
}
