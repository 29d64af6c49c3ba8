package dev.rubric.spring.internal.migration;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.cfg.MappingSettings;

/** Reads {@code hibernate.default_schema} as Hibernate and PostgreSQL do: a name that is not quoted is folded. */
final class DefaultSchema {
    private DefaultSchema() {}

    static Optional<String> of(Map<String, ?> settings) {
        boolean allQuoted =
                Boolean.parseBoolean(String.valueOf(settings.get(MappingSettings.GLOBALLY_QUOTED_IDENTIFIERS)));
        return Optional.ofNullable(settings.get(MappingSettings.DEFAULT_SCHEMA))
                .map(name -> Identifier.toIdentifier(name.toString(), allQuoted))
                .map(name -> name.isQuoted() ? name.getText() : name.getText().toLowerCase(Locale.ROOT));
    }
}
