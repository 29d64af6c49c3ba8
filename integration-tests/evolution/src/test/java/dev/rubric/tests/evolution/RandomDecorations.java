package dev.rubric.tests.evolution;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Gives empty tables, at random, what the schemas cannot say, and gives the database's sessions unusual settings. */
final class RandomDecorations {

    /** Each query gives statements. Those that it gives are run, each with one chance in the number before it. */
    private static final List<String> DECORATIONS = List.of(
            "2 SELECT format('ALTER TABLE %s ALTER %I TYPE %s COLLATE \"C\"', t, c, type) FROM columns WHERE textual AND retypable",
            "9 SELECT format('CREATE DOMAIN %s_%s AS %s CHECK (true); ALTER TABLE %1$s ALTER %2$I TYPE %1$s_%2$s', t, c, type) FROM columns WHERE NOT textual AND retypable AND built_in",
            "3 SELECT format('ALTER TABLE %s ALTER %I SET STORAGE EXTERNAL, ALTER %2$I SET COMPRESSION pglz', t, c) FROM columns WHERE textual",
            "2 SELECT format('ALTER TABLE %s ALTER %I SET STATISTICS 7, ALTER %2$I SET (n_distinct = 5)', t, c) FROM columns",
            "2 SELECT format('COMMENT ON COLUMN %s.%I IS ''noted''; GRANT UPDATE (%2$I) ON %1$s TO PUBLIC', t, c) FROM columns",
            "9 SELECT format('CREATE INDEX own_%s_%s ON %1$s (id) INCLUDE (%2$I)', t, c) FROM columns",
            "20 SELECT format('CREATE VIEW %s_%s_view AS SELECT %2$I FROM %1$s', t, c) FROM columns",
            "20 SELECT format('CREATE TRIGGER names_%2$s AFTER DELETE ON %1$s FOR EACH ROW EXECUTE FUNCTION refuse(%2$L)', t, c) FROM columns",
            "20 SELECT format('CREATE POLICY reads_%2$s ON %1$s USING (%2$I IS NULL)', t, c) FROM columns JOIN tables USING (t) WHERE NOT secured",
            "2 SELECT format('ALTER TABLE %s DROP CONSTRAINT %I, ADD CONSTRAINT own_link_%1$s %3$s DEFERRABLE INITIALLY DEFERRED', t, name,"
                    + " replace(definition, 'ON DELETE', 'MATCH FULL ON UPDATE CASCADE ON DELETE')) FROM constraints WHERE kind = 'f' AND definition !~ ',|ON UPDATE'",
            "2 SELECT format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', t, name, 'own_' || name || '_name') FROM constraints WHERE kind <> 'f'",
            "2 SELECT format('COMMENT ON CONSTRAINT %I ON %s IS ''noted''', name, t) FROM constraints",
            "2 SELECT format('COMMENT ON INDEX %s IS ''noted''', indexrelid::regclass) FROM pg_index JOIN tables ON indrelid = t",
            "2 SELECT format('CREATE TRIGGER no_updates BEFORE UPDATE ON %s FOR EACH ROW EXECUTE FUNCTION refuse()', t) FROM tables",
            "2 SELECT format('GRANT SELECT ON %s TO PUBLIC; CREATE POLICY everyone ON %1$s USING (true);"
                    + " ALTER TABLE %1$s ENABLE ROW LEVEL SECURITY, REPLICA IDENTITY FULL', t) FROM tables WHERE NOT secured");

    private static final String PARTITION = """
            3 SELECT format('ALTER TABLE %s RENAME TO plain; CREATE TABLE %1$s (LIKE plain INCLUDING ALL) PARTITION BY HASH (id);
                CREATE TABLE %1$s_all PARTITION OF %1$s FOR VALUES WITH (MODULUS 1, REMAINDER 0); DROP TABLE plain CASCADE', t)
            FROM tables WHERE NOT secured AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = t AND indisunique AND NOT indisprimary)""";

    private static final String SUBJECTS = """
            WITH tables AS (SELECT oid::regclass AS t, relforcerowsecurity AS secured FROM pg_class WHERE relname ~ '^t[0-9]$'),
            columns AS (SELECT t, attname AS c, format_type(atttypid, atttypmod) AS type, attcollation > 0 AS textual,
                    attcollation IN (0, 100) AND attidentity = '' AND NOT EXISTS (
                        SELECT FROM pg_attribute g WHERE g.attrelid = t AND g.attgenerated <> '') AS retypable,
                    format_type(atttypid, NULL) !~ '^(e[0-9]|shared)' AS built_in
                FROM tables JOIN pg_attribute ON attrelid = t WHERE attname ~ '^f[0-9]'),
            constraints AS (SELECT t, conname AS name, contype AS kind, pg_get_constraintdef(oid) AS definition
                FROM tables JOIN pg_constraint ON conrelid = t WHERE conparentid = 0 AND contype <> 'n')
            """;

    private final Project project;
    private final Random random;

    RandomDecorations(Project project, Random random) {
        this.project = project;
        this.random = random;
    }

    /** The statements that it ran. */
    List<String> decorate(String namesakes) {
        project.sql("CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''fired''; END'");
        List<String> keys = statements(
                "SELECT format('ALTER TABLE %s DROP CONSTRAINT IF EXISTS %I, ADD CONSTRAINT %2$I %3$s', t, name, definition) FROM constraints WHERE kind = 'f'");
        List<String> ran = new ArrayList<>(draw(PARTITION));
        keys.forEach(project::sql);
        DECORATIONS.forEach(decoration -> ran.addAll(draw(decoration)));
        project.sql("CREATE SCHEMA other; SET search_path = other; " + namesakes);
        ran.addAll(draw("2 SELECT format('ALTER DATABASE %I SET search_path = public, other', current_database())"));
        ran.addAll(
                draw("2 SELECT format('ALTER DATABASE %I SET default_transaction_isolation = %L', current_database(), '"
                        + (random.nextBoolean() ? "serializable" : "repeatable read") + "')"));
        return ran;
    }

    private List<String> draw(String decoration) {
        String[] parts = decoration.split(" ", 2);
        List<String> drawn = statements(parts[1]).stream()
                .filter(statement -> random.nextInt(Integer.parseInt(parts[0])) == 0)
                .toList();
        if (!drawn.isEmpty()) {
            project.sql(String.join(";\n", drawn));
        }
        return drawn;
    }

    private List<String> statements(String query) {
        return project.database.rows(SUBJECTS + query + " ORDER BY 1").stream()
                .map(row -> (String) row.get(0))
                .toList();
    }
}
