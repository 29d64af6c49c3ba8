<?xml version="1.0" encoding="UTF-8"?>
<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
                   xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                   xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-4.20.xsd"
                   logicalFilePath="0002-reviews.xml">

    <changeSet id="1" author="rubric">
        <comment>rename column books.notes to review; add column books.stars bigint; add books_stars_min_2b627f70; add books_stars_max_a0f49fca</comment>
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
                     FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE pg_class.oid = to_regclass('"books"') AND nspname <> current_schema())
                     || '; put the right schema first in the search path',
                    (SELECT 'books.notes' || ' is inherited from another table' FROM pg_attribute WHERE attrelid = '"books"'::regclass AND attname = 'notes' AND attinhcount > 0)
                     || '; make this change by hand; `rubric make NAME --empty` adds a file for SQL of your own',
                    (SELECT 'books.notes' || ' is named by ' || string_agg(format('trigger %I on %s', tgname, tgrelid::regclass), ', ' ORDER BY tgname)
                     FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid JOIN pg_class c ON c.oid = tgrelid,
                         concat(regexp_replace(prosrc, '(?n)^[[:blank:]]*[-][-].*', '', 'g'), substring(pg_get_triggerdef(t.oid) FROM ' EXECUTE FUNCTION [^(]*(.*)')) AS code,
                         LATERAL (SELECT tgrelid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"books"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family)),
                             code ~* '[[:<:]](from|join|update|into|using|only)[[:space:]]+([^[:space:]]+[.])?"?books(?![[:alnum:]_.])' AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = '"books"'::regclass)) AS it(is_own, queries_table)
                     WHERE NOT tgisinternal AND tgparentid = 0 AND NOT starts_with(tgname, 'rubric_history') AND (is_own OR queries_table) AND code ~* '(?<![[:alnum:]_])notes(?![[:alnum:]_])')
                     || '; change or drop the trigger in an earlier file (`rubric make NAME --empty`), or answer for it with `rubric make NAME --allow-destructive`. If this step''s file is written already, first delete it, its snapshot and its include line'
                ], chr(10));
                IF problems <> '' THEN
                    RAISE EXCEPTION USING ERRCODE = 'RB001', MESSAGE = problems;
                END IF;
            END $check$]]>
        </sql>
        <!-- rename column books.notes to review -->
        <sql splitStatements="false">ALTER TABLE "books" RENAME COLUMN "notes" TO "review"</sql>
        <!-- add column books.stars bigint -->
        <sql splitStatements="false">ALTER TABLE "books" ADD COLUMN "stars" bigint</sql>
        <!-- add books_stars_min_2b627f70 -->
        <sql splitStatements="false">ALTER TABLE "books" ADD CONSTRAINT "books_stars_min_2b627f70" CHECK ("stars" >= 1) NOT VALID</sql>
        <!-- add books_stars_max_a0f49fca -->
        <sql splitStatements="false"><![CDATA[ALTER TABLE "books" ADD CONSTRAINT "books_stars_max_a0f49fca" CHECK ("stars" <= 5) NOT VALID]]></sql>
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
                        (SELECT format('the database schema %s has no table %s, and the one in %s is not to be touched', current_schema(), relname, nspname)
                         FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE pg_class.oid = to_regclass('"books"') AND nspname <> current_schema())
                         || '; put the right schema first in the search path',
                        (SELECT 'books.stars' || ' is used by ' || string_agg(DISTINCT replace(pg_describe_object(d.classid, d.objid, 0), 'rule _RETURN on ', ''), ', ')
                             || ', which the schemas do not declare'
                         FROM pg_depend AS d CROSS JOIN pg_identify_object_as_address(d.classid, d.objid, 0) AS o
                             LEFT JOIN pg_constraint k ON (k.tableoid, k.oid) = (d.classid, d.objid)
                             LEFT JOIN pg_index i ON ('pg_class'::regclass, i.indexrelid) = (d.classid, d.objid)
                         WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"books"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family))
                             AND (k.oid IS NULL OR k.conislocal AND k.conparentid = 0) AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = i.indexrelid)
                             AND d.refobjsubid = (SELECT attnum FROM pg_attribute WHERE attrelid = d.refobjid AND attname = 'stars')
                             AND d.deptype = 'n' AND k.oid IS NULL AND i.indexrelid IS NULL)
                         || '; drop that first, and create it again afterwards; `rubric make NAME --empty` adds a file for SQL of your own',
                        CASE WHEN current_setting('rubric.keep_data', true) = 'on' THEN (SELECT 'row security hides rows of ' || 'books' || ' from ' || current_user WHERE row_security_active(to_regclass('"books"'))
                             AND NOT EXISTS (SELECT FROM pg_class c WHERE c.oid = to_regclass('"books"') AND row_security_active(c.oid) AND pg_has_role(c.relowner, 'USAGE') AND EXISTS (SELECT FROM pg_policy WHERE polrelid = c.oid AND polname = 'rubric_tenant')))
                         || '; use a role with BYPASSRLS, or for `rowSecurity` the table''s owner, since this step must see every row' END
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
                        (SELECT 'books.review' || ' is named by ' || string_agg(format('trigger %I on %s', tgname, tgrelid::regclass), ', ' ORDER BY tgname)
                         FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid JOIN pg_class c ON c.oid = tgrelid,
                             concat(regexp_replace(prosrc, '(?n)^[[:blank:]]*[-][-].*', '', 'g'), substring(pg_get_triggerdef(t.oid) FROM ' EXECUTE FUNCTION [^(]*(.*)')) AS code,
                             LATERAL (SELECT tgrelid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"books"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family)),
                                 code ~* '[[:<:]](from|join|update|into|using|only)[[:space:]]+([^[:space:]]+[.])?"?books(?![[:alnum:]_.])' AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = '"books"'::regclass)) AS it(is_own, queries_table)
                         WHERE NOT tgisinternal AND tgparentid = 0 AND NOT starts_with(tgname, 'rubric_history') AND (is_own OR queries_table) AND code ~* '(?<![[:alnum:]_])review(?![[:alnum:]_])'),
                        (SELECT 'books.stars' || ' is named by ' || string_agg(format('trigger %I on %s', tgname, tgrelid::regclass), ', ' ORDER BY tgname)
                         FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid JOIN pg_class c ON c.oid = tgrelid,
                             concat(regexp_replace(prosrc, '(?n)^[[:blank:]]*[-][-].*', '', 'g'), substring(pg_get_triggerdef(t.oid) FROM ' EXECUTE FUNCTION [^(]*(.*)')) AS code,
                             LATERAL (SELECT tgrelid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"books"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family)),
                                 code ~* '[[:<:]](from|join|update|into|using|only)[[:space:]]+([^[:space:]]+[.])?"?books(?![[:alnum:]_.])' AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = '"books"'::regclass)) AS it(is_own, queries_table)
                         WHERE NOT tgisinternal AND tgparentid = 0 AND NOT starts_with(tgname, 'rubric_history') AND (is_own OR queries_table) AND code ~* '(?<![[:alnum:]_])stars(?![[:alnum:]_])'),
                        (SELECT 'books.stars' || ' is used by ' || string_agg(DISTINCT replace(pg_describe_object(d.classid, d.objid, 0), 'rule _RETURN on ', ''), ', ')
                             || ', which the schemas do not declare'
                         FROM pg_depend AS d CROSS JOIN pg_identify_object_as_address(d.classid, d.objid, 0) AS o
                             LEFT JOIN pg_constraint k ON (k.tableoid, k.oid) = (d.classid, d.objid)
                             LEFT JOIN pg_index i ON ('pg_class'::regclass, i.indexrelid) = (d.classid, d.objid)
                         WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = ANY (ARRAY(WITH RECURSIVE family(member) AS (SELECT '"books"'::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = member) TABLE family))
                             AND (k.oid IS NULL OR k.conislocal AND k.conparentid = 0) AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = i.indexrelid)
                             AND d.refobjsubid = (SELECT attnum FROM pg_attribute WHERE attrelid = d.refobjid AND attname = 'stars')
                             AND (d.deptype = 'n' OR o.type NOT IN ('default value', 'sequence')) AND k.contype IS DISTINCT FROM 'n'
                             AND o.object_names[cardinality(o.object_names)] <> ALL (ARRAY['books_author_id_fkey_c9847b5c', 'books_author_id_idx_d5006697', 'books_pkey_36014154', 'books_stars_max_a0f49fca', 'books_stars_min_2b627f70'])),
                        (SELECT 'books.stars: ' || count(*) || CASE count(*) WHEN 1 THEN ' row ' ELSE ' rows ' END || 'would lose a value'
                         FROM "books" AS stored WHERE stored."stars" IS NOT NULL HAVING count(*) > 0)
                    ], chr(10));
                    IF problems <> '' THEN
                        RAISE EXCEPTION USING ERRCODE = 'RB002', MESSAGE = problems;
                    END IF;
                END $undo_check$]]>
            </sql>
            <!-- Undo: add books_stars_max_a0f49fca -->
            <sql splitStatements="false">ALTER TABLE "books" DROP CONSTRAINT IF EXISTS "books_stars_max_a0f49fca"</sql>
            <!-- Undo: add books_stars_min_2b627f70 -->
            <sql splitStatements="false">ALTER TABLE "books" DROP CONSTRAINT IF EXISTS "books_stars_min_2b627f70"</sql>
            <!-- Undo: add column books.stars bigint -->
            <sql splitStatements="false">ALTER TABLE "books" DROP COLUMN "stars"</sql>
            <!-- Undo: rename column books.notes to review -->
            <sql splitStatements="false">ALTER TABLE "books" RENAME COLUMN "review" TO "notes"</sql>
        </rollback>
    </changeSet>

    <changeSet id="2" author="rubric">
        <comment>validate books_stars_min_2b627f70</comment>
        <sql splitStatements="false">SET LOCAL lock_timeout = '5s'</sql>
        <sql splitStatements="false">SET LOCAL row_security = off</sql>
        <sql splitStatements="false">ALTER TABLE "books" VALIDATE CONSTRAINT "books_stars_min_2b627f70"</sql>
        <rollback/>
    </changeSet>

    <changeSet id="3" author="rubric">
        <comment>validate books_stars_max_a0f49fca</comment>
        <sql splitStatements="false">SET LOCAL lock_timeout = '5s'</sql>
        <sql splitStatements="false">SET LOCAL row_security = off</sql>
        <sql splitStatements="false">ALTER TABLE "books" VALIDATE CONSTRAINT "books_stars_max_a0f49fca"</sql>
        <rollback/>
    </changeSet>
</databaseChangeLog>
