package dev.rubric.examples.shop;

import dev.rubric.spring.SchemasCustomizer;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;

@SpringBootApplication(proxyBeanMethods = false)
public class Shop {
    public static void main(String[] args) {
        SpringApplication.run(Shop.class, args);
    }

    /** What the schema files cannot say. */
    @Bean
    SchemasCustomizer rules() {
        return schemas -> schemas.behaviour(
                "Customer",
                customer -> customer.ensure(
                        "Give a phone number, so that we can call at that time",
                        "phone",
                        record -> record.get("callAt") == null || record.get("phone") != null));
    }

    @EventListener
    void announce(ApplicationReadyEvent ready) {
        String port = ready.getApplicationContext().getEnvironment().getProperty("local.server.port");
        System.out.println("The shop is at http://127.0.0.1:" + port + "/");
    }
}
