package dev.rubric.portal;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import dev.rubric.jpa.Records;
import dev.rubric.spring.CurrentTenant;
import dev.rubric.spring.Input;
import dev.rubric.spring.Output;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application that serves several tenants. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import(Portal.Api.class)
class Portal {
    static final Schemas SCHEMAS = Schemas.parse("""
            @schema Org { id: int, name: string }
            @schema Customer { id: int, org: belongsTo(Org, required), email: email(required, unique), @tenant(org, rowSecurity) }
            """);

    @Bean
    Schemas schemas() {
        return SCHEMAS;
    }

    @Bean
    CurrentTenant currentTenant(HttpServletRequest request) {
        return () -> request.getAttribute("org");
    }

    /** In the place of a log-in. */
    @Bean
    Filter signIn() {
        return (request, response, chain) -> {
            request.setAttribute("org", ((HttpServletRequest) request).getHeader("Org"));
            chain.doFilter(request, response);
        };
    }

    @RestController
    static class Api {
        private final Records records;
        private final Memos memos;

        Api(Records records, Memos memos) {
            this.records = records;
            this.memos = memos;
        }

        @PostMapping("/customers")
        SchemaRecord create(@Input("Customer") SchemaRecord customer) {
            return records.store("Customer").insert(customer);
        }

        @GetMapping("/customers")
        @Output("Customer")
        List<SchemaRecord> customers() {
            return records.store("Customer").all();
        }

        @GetMapping("/customers/new")
        String form() {
            return Form.of(SCHEMAS.get("Customer")).render("/customers", "Save").toString();
        }

        @GetMapping("/orgs")
        long orgs() {
            return records.store("Org").count();
        }

        @PostMapping("/memos")
        long addMemo() {
            return memos.save(new Memo()).id;
        }

        @GetMapping("/memos")
        long memos() {
            return memos.total();
        }

        @GetMapping("/memos/{id}")
        boolean hasMemo(@PathVariable long id) {
            return memos.findById(id).isPresent();
        }
    }
}
