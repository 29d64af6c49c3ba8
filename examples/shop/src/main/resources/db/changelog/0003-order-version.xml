<?xml version="1.0" encoding="UTF-8"?>
<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
                   xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                   xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-4.20.xsd"
                   logicalFilePath="0003-order-version.xml">

    <changeSet id="1" author="rubric">
        <comment>add column orders.version bigint</comment>
        <sql splitStatements="false">SET LOCAL lock_timeout = '5s'</sql>
        <sql splitStatements="false">SET TRANSACTION ISOLATION LEVEL READ COMMITTED</sql>
        <sql splitStatements="false">SET LOCAL row_security = off</sql>
        <!-- Stop if this database has something in the way -->
        <sql splitStatements="false">
            <![CDATA[DO $check$
            #variable_conflict use_column
            DECLARE
                problems text;
            BEGIN
                PERFORM set_config('row_security', 'off', true), set_config('extra_float_digits', '1', true), set_config('jit', 'off', true);
                problems := array_to_string(ARRAY[
                    (SELECT format('the database schema %s has no table %s, and the one in %s is not to be touched', current_schema(), relname, nspname)
                     FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE pg_class.oid = to_regclass('"orders"') AND nspname <> current_schema())
                     || '; put the right schema first in the search path'
                ], chr(10));
                IF problems <> '' THEN
                    RAISE EXCEPTION USING ERRCODE = 'RB001', MESSAGE = problems;
                END IF;
            END $check$]]>
        </sql>
        <!-- add column orders.version bigint -->
        <sql splitStatements="false">ALTER TABLE "orders" ADD COLUMN "version" bigint DEFAULT 0 NOT NULL</sql>
        <rollback>
            <sql splitStatements="false">SET LOCAL lock_timeout = '5s'</sql>
            <sql splitStatements="false">SET TRANSACTION ISOLATION LEVEL READ COMMITTED</sql>
            <sql splitStatements="false">SET LOCAL row_security = off</sql>
            <!-- Stop if this database has something in the way -->
            <sql splitStatements="false">
                <![CDATA[DO $undo_check$
                #variable_conflict use_column
                DECLARE
                    problems text;
                BEGIN
                    PERFORM set_config('row_security', 'off', true), set_config('extra_float_digits', '1', true), set_config('jit', 'off', true);
                    problems := array_to_string(ARRAY[
                        (SELECT 'orders.version' || ' is used by ' || string_agg(DISTINCT replace(pg_describe_object(d.classid, d.objid, 0), 'rule _RETURN on ', ''), ', ')
                             || ', which the schemas do not declare'
                         FROM pg_depend AS d CROSS JOIN pg_identify_object_as_address(d.classid, d.objid, 0) AS o
                             LEFT JOIN pg_constraint k ON (k.tableoid, k.oid) = (d.classid, d.objid)
                             LEFT JOIN pg_index i ON ('pg_class'::regclass, i.indexrelid) = (d.classid, d.objid)
                         WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"orders"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family))
                             AND (k.oid IS NULL OR k.conislocal AND k.conparentid = 0) AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = i.indexrelid)
                             AND d.refobjsubid = (SELECT attnum FROM pg_attribute WHERE attrelid = d.refobjid AND attname = 'version')
                             AND d.deptype = 'n' AND k.oid IS NULL AND i.indexrelid IS NULL)
                         || '; drop that first, and create it again afterwards; `rubric make NAME --empty` adds a file for SQL of your own',
                        CASE WHEN current_setting('rubric.keep_data', true) = 'on' THEN (SELECT 'row security hides rows of ' || 'orders' || ' from ' || current_user WHERE row_security_active(to_regclass('"orders"')))
                         || '; use a role with BYPASSRLS, since this step must see every row' END,
                        (SELECT format('the database schema %s has no table %s, and the one in %s is not to be touched', current_schema(), relname, nspname)
                         FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE pg_class.oid = to_regclass('"orders"') AND nspname <> current_schema())
                         || '; put the right schema first in the search path'
                    ], chr(10));
                    IF problems <> '' THEN
                        RAISE EXCEPTION USING ERRCODE = 'RB001', MESSAGE = problems;
                    END IF;
                END $undo_check$]]>
            </sql>
            <!-- Under `rubric rollback`, keep data unless told otherwise -->
            <sql splitStatements="false">
                <![CDATA[DO $undo_check$
                #variable_conflict use_column
                DECLARE
                    problems text;
                BEGIN
                    IF (current_setting('rubric.keep_data', true) = 'on') IS NOT TRUE THEN RETURN; END IF;
                    PERFORM set_config('row_security', 'off', true), set_config('extra_float_digits', '1', true), set_config('jit', 'off', true);
                    problems := array_to_string(ARRAY[
                        (SELECT 'orders.version' || ' is named by ' || string_agg(format('trigger %I on %s', tgname, tgrelid::regclass), ', ' ORDER BY tgname)
                         FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid JOIN pg_class c ON c.oid = tgrelid,
                             concat(regexp_replace(prosrc, '(?n)^[[:blank:]]*[-][-].*', '', 'g'), substring(pg_get_triggerdef(t.oid) FROM ' EXECUTE FUNCTION [^(]*(.*)')) AS code,
                             LATERAL (SELECT tgrelid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"orders"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family)),
                                 code ~* '[[:<:]](from|join|update|into|using|only)[[:space:]]+([^[:space:]]+[.])?"?orders(?![[:alnum:]_.])' AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = '"orders"'::regclass)) AS it(is_own, queries_table)
                         WHERE NOT tgisinternal AND tgparentid = 0 AND (is_own OR queries_table) AND code ~* '(?<![[:alnum:]_])version(?![[:alnum:]_])'),
                        (SELECT 'orders.version' || ' is used by ' || string_agg(DISTINCT replace(pg_describe_object(d.classid, d.objid, 0), 'rule _RETURN on ', ''), ', ')
                             || ', which the schemas do not declare'
                         FROM pg_depend AS d CROSS JOIN pg_identify_object_as_address(d.classid, d.objid, 0) AS o
                             LEFT JOIN pg_constraint k ON (k.tableoid, k.oid) = (d.classid, d.objid)
                             LEFT JOIN pg_index i ON ('pg_class'::regclass, i.indexrelid) = (d.classid, d.objid)
                         WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"orders"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family))
                             AND (k.oid IS NULL OR k.conislocal AND k.conparentid = 0) AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = i.indexrelid)
                             AND d.refobjsubid = (SELECT attnum FROM pg_attribute WHERE attrelid = d.refobjid AND attname = 'version')
                             AND (d.deptype = 'n' OR o.type NOT IN ('default value', 'sequence')) AND k.contype IS DISTINCT FROM 'n'
                             AND o.object_names[cardinality(o.object_names)] <> ALL (ARRAY['orders_customer_id_fkey_6c1e2f35', 'orders_customer_id_idx_ca15d1aa', 'orders_pkey_19a94bbf', 'orders_total_min_449812c3'])),
                        (SELECT 'orders.version: ' || count(*) || CASE count(*) WHEN 1 THEN ' row ' ELSE ' rows ' END || 'would lose a value'
                         FROM "orders" AS stored WHERE stored."version"::text IS DISTINCT FROM (0)::int8::text HAVING count(*) > 0)
                    ], chr(10));
                    IF problems <> '' THEN
                        RAISE EXCEPTION USING ERRCODE = 'RB002', MESSAGE = problems;
                    END IF;
                END $undo_check$]]>
            </sql>
            <sql splitStatements="false">ALTER TABLE "orders" DROP COLUMN "version"</sql>
        </rollback>
    </changeSet>
</databaseChangeLog>
