<?xml version="1.0" encoding="UTF-8"?>
<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
                   xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                   xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-4.20.xsd"
                   logicalFilePath="0002-rename-and-newsletter.xml">

    <changeSet id="1" author="rubric">
        <comment>rename column customers.full_name to name; rename customers_full_name_min_b7015084 to customers_name_min_19e2dfc7; add column customers.newsletter boolean</comment>
        <sql splitStatements="false">SET LOCAL lock_timeout = '5s'</sql>
        <!-- Find the constraints to change, whatever this database calls them -->
        <sql splitStatements="false">
            <![CDATA[DO $adopt$
            DECLARE
                held name;
                candidate record;
                folded json;
            BEGIN
                FOR candidate IN SELECT conname, pg_get_expr(conbin, conrelid) AS rule FROM pg_constraint
                        WHERE conrelid = '"customers"'::regclass AND contype = 'c' AND convalidated ORDER BY conname <> 'customers_full_name_min_b7015084', conname LOOP
                    EXECUTE format('EXPLAIN (VERBOSE, FORMAT JSON) SELECT %s, %s FROM ONLY %s', candidate.rule, '(char_length((full_name)::text) >= 2)', '"customers"'::regclass) INTO folded;
                    IF candidate.conname = 'customers_full_name_min_b7015084' OR folded #>> '{0,Plan,Output,0}' = folded #>> '{0,Plan,Output,1}' THEN
                        held := candidate.conname;
                        EXIT;
                    END IF;
                END LOOP;
                IF held <> 'customers_full_name_min_b7015084' THEN
                    EXECUTE format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', '"customers"'::regclass, held, 'customers_full_name_min_b7015084');
                END IF;
            END $adopt$]]>
        </sql>
        <!-- rename column customers.full_name to name -->
        <sql splitStatements="false">ALTER TABLE "customers" RENAME COLUMN "full_name" TO "name"</sql>
        <!-- rename customers_full_name_min_b7015084 to customers_name_min_19e2dfc7 -->
        <sql splitStatements="false">ALTER TABLE "customers" RENAME CONSTRAINT "customers_full_name_min_b7015084" TO "customers_name_min_19e2dfc7"</sql>
        <!-- add column customers.newsletter boolean -->
        <sql splitStatements="false">ALTER TABLE "customers" ADD COLUMN "newsletter" boolean DEFAULT false</sql>
        <rollback>
            <sql splitStatements="false">SET LOCAL lock_timeout = '5s'</sql>
            <!-- Under `rubric rollback`, keep data unless told otherwise -->
            <sql splitStatements="false">
                <![CDATA[DO $undo_check$
                #variable_conflict use_column
                DECLARE
                    problems text;
                BEGIN
                    IF current_setting('rubric.keep_data', true) IS DISTINCT FROM 'on' THEN RETURN; END IF;
                    PERFORM set_config('row_security', 'off', true), set_config('extra_float_digits', '1', true), set_config('jit', 'off', true);
                    problems := array_to_string(ARRAY[
                        (SELECT 'customers.newsletter: ' || count(*) || CASE count(*) WHEN 1 THEN ' row ' ELSE ' rows ' END || 'would lose a value'
                         FROM "customers" AS stored WHERE stored."newsletter"::text IS DISTINCT FROM (false)::bool::text HAVING count(*) > 0)
                    ], chr(10));
                    IF problems <> '' THEN
                        RAISE EXCEPTION USING ERRCODE = 'RB002', MESSAGE = problems;
                    END IF;
                END $undo_check$]]>
            </sql>
            <!-- Undo: add column customers.newsletter boolean -->
            <sql splitStatements="false">ALTER TABLE "customers" DROP COLUMN "newsletter"</sql>
            <!-- Undo: rename customers_full_name_min_b7015084 to customers_name_min_19e2dfc7 -->
            <sql splitStatements="false">ALTER TABLE "customers" RENAME CONSTRAINT "customers_name_min_19e2dfc7" TO "customers_full_name_min_b7015084"</sql>
            <!-- Undo: rename column customers.full_name to name -->
            <sql splitStatements="false">ALTER TABLE "customers" RENAME COLUMN "name" TO "full_name"</sql>
        </rollback>
    </changeSet>
</databaseChangeLog>
