package dev.rubric.spring.internal.startup;

import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The starter's settings.
 *
 * @param schemas Files or folders of schemas, each "classpath:" or "file:".
 * @param zone Zone of a date-time that has no offset, as in a form.
 * @param locale Language of messages when a request asks for none.
 * @param migrations How the database is migrated and checked at start-up.
 * @param web How requests are read and rejected.
 */
@ConfigurationProperties("rubric")
public record RubricProperties(
        @DefaultValue("classpath:schemas") List<String> schemas,
        @DefaultValue("UTC") ZoneId zone,
        @DefaultValue("en_US") Locale locale,
        @DefaultValue Migration migrations,
        @DefaultValue Web web) {

    /**
     * Start-up's work on the database.
     *
     * @param enabled Whether to apply the changelog at start-up. By default it is applied unless the application has
     *     Spring Boot's Liquibase, or its Flyway has scripts exported from the changelog.
     * @param beforeFlyway Whether to apply the changelog before Flyway's scripts, which may then refer to its tables.
     * @param changelog Folder of db.changelog-master.xml, "classpath:" or "file:".
     * @param onDrift What to do when the database does not match the schemas.
     * @param url JDBC URL to migrate through, such as one that bypasses PgBouncer. By default the application's.
     * @param user User to migrate as. By default the application's.
     * @param password Password of the user to migrate as.
     */
    public record Migration(
            @Nullable Boolean enabled,
            @DefaultValue("false") boolean beforeFlyway,
            @DefaultValue("classpath:db/changelog") String changelog,
            @DefaultValue("fail") OnDrift onDrift,
            @Nullable String url,
            @Nullable String user,
            @Nullable String password) {

        /** A URL may hold a password too. */
        @Override
        public String toString() {
            return "Migration[" + changelog + "]";
        }
    }

    public enum OnDrift {
        FAIL,
        WARN,
        IGNORE
    }

    /**
     * Controller input and problem responses.
     *
     * @param maxBodySize Largest request body that an Input parameter reads.
     * @param problems Whether rejected records and version conflicts are answered as RFC 9457 problems.
     * @param beanProblems Whether failures of ordinary Valid beans are answered in the same shape.
     */
    public record Web(
            @DefaultValue("1MB") DataSize maxBodySize,
            @DefaultValue("true") boolean problems,
            @DefaultValue("false") boolean beanProblems) {}
}
