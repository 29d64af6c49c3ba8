package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What DDL needs on Citus. The blocks of a changelog do nothing more than usual on plain PostgreSQL. */
public final class CitusDdl {
    /** Citus would take over a local table that refers to a reference table, and then refuse its identity column. */
    static final String KEEP_LOCAL = "SET LOCAL citus.enable_local_reference_table_foreign_keys = off";

    /** Under any other value, Citus refuses DDL on a reference table and on those that refer to it in one transaction. */
    public static final String MODE = "citus.multi_shard_modify_mode";

    public static final String SEQUENTIAL = "sequential";

    private static final String DISTRIBUTE = """
            DO $shard$
            DECLARE sibling text;
            BEGIN
                IF to_regclass('pg_catalog.pg_dist_partition') IS NOT NULL THEN
                    SELECT logicalrelid INTO sibling FROM pg_catalog.pg_dist_partition
                    WHERE partmethod = 'h' AND logicalrelid IN ({siblings});
                END IF;
                IF sibling IS NOT NULL THEN
                    PERFORM {call};
                END IF;
            END $shard$""";

    private static final String RENAME = """
            IF EXISTS (SELECT FROM pg_trigger WHERE tgrelid = {oid} AND tgfoid = to_regproc('citus_truncate_trigger')) THEN
                -- Citus renames no check or foreign key, so it is made again.
                EXECUTE (SELECT concat({add}, pg_get_constraintdef(oid)) FROM pg_constraint WHERE conrelid = {oid} AND conname = {from});
                {drop};
            ELSE
                {rename};
            END IF""";

    private CitusDdl() {}

    /** The call that distributes a table. The sibling is SQL for the name of a table to be co-located with. */
    static String distribute(TableSpec table, String sibling) {
        String name = SqlText.quoted(table.name().sql());
        return table.tenant()
                .map(column -> "create_distributed_table(" + name + ", " + SqlText.quoted(column.name())
                        + ", colocate_with => " + sibling + ")")
                .orElse("create_reference_table(" + name + ")");
    }

    /** The statements that create a table, and distribute it wherever these earlier tenant tables are distributed. */
    public static List<String> create(TableSpec table, List<String> create, List<TableSpec.Name> siblings) {
        if (siblings.isEmpty()) {
            return create;
        }
        List<String> statements = new ArrayList<>(List.of(KEEP_LOCAL));
        statements.addAll(create);
        statements.add(SqlTemplate.on(table.name(), DISTRIBUTE)
                .with(
                        "siblings",
                        siblings.stream()
                                .map(name -> "to_regclass(" + SqlText.quoted(name.sql()) + ")")
                                .collect(Collectors.joining(", ")))
                .with("call", distribute(table, "sibling"))
                .sql());
        return statements;
    }

    /** Within a block, in place of the plain statement that renames a check or a foreign key. */
    static String rename(TableSpec.Name table, String from, String to, String plain) {
        return SqlTemplate.on(table, RENAME)
                .withText("add", Ddl.addConstraint(table, to, ""))
                .withText("from", from)
                .with("drop", Ddl.dropConstraint(table, from))
                .with("rename", plain)
                .sql();
    }
}
