package dev.rubric.benchmarks;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.database.jvm.JdbcConnection;
import liquibase.snapshot.SnapshotControl;
import liquibase.snapshot.SnapshotGeneratorFactory;
import liquibase.structure.core.Table;

/** Reading a database's structure. Each schema has a field that its table lacks, so a plan has a step for each. */
final class Planning {
    private Planning() {}

    static void compare(Bench bench) throws Exception {
        int tables = bench.size(200);
        bench.compare("Plan over " + tables + " tables", 1, 3, plan(bench, tables))
                .asFastAs(10, Side.of("Liquibase's own snapshot", () -> missed(tables, snapshot(bench))))
                .report();
    }

    static void tenfold(Bench bench) throws Exception {
        int tables = bench.size(200);
        try (Bench larger = new Bench(1)) {
            bench.compare("Plan over " + Comparison.count(10L * tables) + " tables", 2, 5, plan(larger, 10 * tables))
                    .atMost(10, plan(bench, tables))
                    .report();
        }
    }

    private static Side plan(Bench bench, int tables) throws SQLException {
        // One transaction for each statement, since one for all would run out of locks.
        try (Connection connection = bench.pool.getConnection();
                Statement statement = connection.createStatement()) {
            for (String ddl :
                    Migrations.sql(Schemas.parse(Products.many(tables, ""))).split(";\n", -1)) {
                statement.execute(ddl);
            }
            statement.execute("ANALYZE");
        }
        Schemas wanted = Schemas.parse(Products.many(tables, "note: text"));
        Migrations migrations = Migrations.in(bench.folder);
        return Side.of(
                "the same over " + tables,
                () -> missed(tables, migrations.plan(wanted, bench.pool).steps().size()));
    }

    private static int snapshot(Bench bench) throws Exception {
        try (Connection connection = bench.pool.getConnection()) {
            Database database =
                    DatabaseFactory.getInstance().findCorrectDatabaseImplementation(new JdbcConnection(connection));
            return SnapshotGeneratorFactory.getInstance()
                    .createSnapshot(database.getDefaultSchema(), database, new SnapshotControl(database))
                    .get(Table.class)
                    .size();
        }
    }

    private static String missed(int tables, int found) {
        return (tables - found) + " tables missed";
    }
}
