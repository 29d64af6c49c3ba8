package dev.rubric.club;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.forms.Form;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.spring.Input;
import dev.rubric.spring.Output;
import dev.rubric.spring.Pages;
import dev.rubric.spring.SchemasCustomizer;
import jakarta.persistence.EntityManager;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.web.PagedModel;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.servlet.ModelAndView;

/** An application as a user would write it. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({Club.Api.class, Club.Office.class, Club.Desk.class, Club.LastResort.class})
class Club {
    @Bean
    SchemasCustomizer rules() {
        return schemas -> schemas.behaviour(
                "Member",
                member -> member.rule("name", "RESERVED", "That name is reserved", name -> !name.equals("root")));
    }

    @Service
    static class Office {
        private final RecordStore members;
        private final Receipts receipts;
        private final EntityManager entityManager;

        Office(Records records, Receipts receipts, EntityManager entityManager) {
            this.entityManager = entityManager;
            this.members = records.store("Member");
            this.receipts = receipts;
        }

        @Transactional
        SchemaRecord enrol(Map<String, ?> member) {
            receipts.save(new Receipt());
            return members.insert(member);
        }

        /** The database refuses this only at the commit. */
        @Transactional
        SchemaRecord persist(SchemaRecord member) {
            entityManager.persist(member);
            return member;
        }

        @Transactional
        void enrolAndFail(Map<String, ?> member) {
            members.insert(member);
            receipts.saveAndFlush(new Receipt());
            throw new IllegalStateException("The card was declined");
        }
    }

    record Note(@NotNull String title, @Size(max = 3) String text, List<Integer> pages) {}

    /** Most applications have one. */
    @RestControllerAdvice
    static class LastResort {
        @ExceptionHandler
        @ResponseStatus(HttpStatus.INTERNAL_SERVER_ERROR)
        String anything(Exception failure) {
            return "Sorry";
        }
    }

    /** A controller from before the starter, with a handler of its own. */
    @RestController
    @Validated
    static class Desk {
        private final Office office;

        Desk(Office office) {
            this.office = office;
        }

        @PostMapping("/desk/members")
        SchemaRecord create(@Input("Member") SchemaRecord member) {
            return office.persist(member);
        }

        @GetMapping("/desk/receipts")
        void receipts(@RequestParam @Min(1) int count) {
            throw new OptimisticLockingFailureException("A receipt has changed");
        }

        @ExceptionHandler
        @ResponseStatus(HttpStatus.PRECONDITION_FAILED)
        String changed(OptimisticLockingFailureException failure) {
            return failure.getMessage();
        }
    }

    @RestController
    static class Api {
        private final RecordStore members;

        Api(Records records) {
            this.members = records.store("Member");
        }

        @PostMapping("/members")
        @ResponseStatus(HttpStatus.CREATED)
        @Output("Member")
        SchemaRecord create(@Input("Member") SchemaRecord member) {
            return members.insert(member);
        }

        @PatchMapping("/members/{id}")
        SchemaRecord patch(@PathVariable long id, @Input(value = "Member", partial = true) SchemaRecord changes) {
            return members.update(members.find(id).orElseThrow().update(changes))
                    .orElseThrow();
        }

        @PostMapping("/members/batch")
        long createAll(@Input("Member") RecordTable rows) {
            return members.insert(rows).inserted();
        }

        @GetMapping("/members")
        @Output("Member")
        PagedModel<SchemaRecord> list(@RequestParam String level, Pageable pageable) {
            Page<SchemaRecord> page = Pages.of(members.where("level", level), pageable);
            return new PagedModel<>(page);
        }

        @GetMapping("/search")
        SchemaRecord search(@Input Search search) {
            return search.record();
        }

        @PostMapping("/pages/members")
        ModelAndView page(@Input("Member") Form form) {
            return new ModelAndView("member", "form", form.save(members::insert));
        }

        @PostMapping("/notes")
        void note(@Valid @RequestBody Note note) {}

        @GetMapping("/notes")
        void notes(@RequestParam @Min(1) int count) {}
    }

    /** Shaped as a generated class is. */
    static final class Search extends TypedRecord<Search> {
        private Search(SchemaRecord record) {
            super(record);
        }

        public static Search of(SchemaRecord record) {
            return new Search(record);
        }

        @Override
        public Search withRecord(SchemaRecord record) {
            return of(record);
        }
    }
}
