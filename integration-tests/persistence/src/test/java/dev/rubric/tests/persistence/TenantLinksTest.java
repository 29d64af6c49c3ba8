package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.hibernate.annotations.TenantId;
import org.junit.jupiter.api.Test;

/** A tenant's relations to an application's own entity, and to another persistence unit. */
class TenantLinksTest {
    @Entity(name = "Agent")
    @Table(name = "agents")
    static class Agent {
        @Id
        long id;

        @TenantId
        String org;

        String name;
    }

    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Staff { id: int, name: string, @table("agents"), @external("%s") }
            @schema Deal { id: int, org: string, staff: belongsTo(Staff), visits: hasMany(Visit), @tenant(org) }
            @schema Visit { id: int, org: string, page: string, deal: belongsTo(Deal), @tenant(org), @unit("log") }
            """.formatted(Agent.class.getName()));

    @Test
    void aRecordTakesItsTenantAlong() {
        try (Database main = new Database("jdbc:h2:mem:" + UUID.randomUUID(), null, SCHEMAS, Map.of(), Agent.class);
                Database log = new Database("jdbc:h2:mem:" + UUID.randomUUID(), SCHEMAS, Map.of(Records.UNIT, "log"))) {
            main.records.link(log.records);
            main.sql("insert into agents (id, org, name) values (97, 'a', 'of a'), (98, 'b', 'of b')");
            for (String org : List.of("a", "b")) {
                main.records.forTenant(org).store("Deal").insert(Map.of("id", 1, "staffId", (int) org.charAt(0)));
                log.records.forTenant(org).store("Visit").insert(Map.of("page", org, "dealId", 1));
            }
            main.records.forTenant("a").transaction(() -> {
                SchemaRecord deal =
                        main.records.forTenant("b").store("Deal").find(1).orElseThrow();
                assertThat(deal.one("staff").get("name")).isEqualTo("of b");
                assertThat(deal.many("visits"))
                        .extracting(visit -> visit.get("page"))
                        .containsExactly("b");
                assertThat(main.records.store("Staff").all())
                        .extracting(staff -> staff.get("name"))
                        .containsExactly("of a");
            });
            assertThat(main.records.acrossTenants().store("Deal").all())
                    .extracting(deal -> deal.one("staff").get("name") + " "
                            + deal.many("visits").get(0).get("page"))
                    .containsExactly("of a a", "of b b");
            assertThat(log.records
                            .forTenant("b")
                            .store("Visit")
                            .first()
                            .orElseThrow()
                            .one("deal")
                            .get("org"))
                    .isEqualTo("b");
        }
    }
}
