-- A database with every built-in type, every way to fill a column, every kind of key, and awkward names.
CREATE TYPE mood AS ENUM ('sad', 'it''s "ok"', 'a,b', 'NULL');
CREATE TYPE "Odd Type" AS ENUM ('', ' x ');
CREATE TYPE hollow AS ENUM ();
CREATE TYPE pair AS (a int, b text);
CREATE TYPE float_range AS RANGE (subtype = float8);
CREATE DOMAIN age AS int CHECK (VALUE >= 0);
CREATE DOMAIN adult AS age NOT NULL DEFAULT 18 CHECK (VALUE >= 18);
CREATE DOMAIN code AS varchar(4) NOT NULL CHECK (VALUE ~ '^[A-Z]+$');
CREATE DOMAIN price AS numeric(8, 2);
CREATE DOMAIN feeling AS mood;
CREATE DOMAIN words AS text[];
CREATE DOMAIN address AS inet;
CREATE DOMAIN document AS jsonb;
CREATE SCHEMA "Other Side";
CREATE TYPE "Other Side".mood AS ENUM ('up', 'down');

CREATE TABLE scalars (
    id int PRIMARY KEY, a_bool bool, a_int2 int2, a_int8 int8, a_float4 float4, a_float8 float8, a_numeric numeric,
    a_digits numeric(6, 2), a_hundreds numeric(4, -2), a_tiny numeric(2, 5), a_money money, a_text text, a_varchar varchar,
    a_short varchar(3), a_char char(3), a_bpchar bpchar, a_byte "char", a_name name, a_bytea bytea, a_uuid uuid, a_date date,
    a_time time, a_time0 time(0), a_timetz timetz, a_timestamp timestamp, a_timestamp3 timestamp(3), a_timestamptz timestamptz,
    a_interval interval, a_days interval day to second(2), a_years interval year, a_json json, a_jsonb jsonb, a_jsonpath jsonpath,
    a_xml xml, a_inet inet, a_cidr cidr, a_macaddr macaddr, a_macaddr8 macaddr8, a_bit bit(3), a_bit1 bit, a_varbit varbit(8),
    a_point point, a_line line, a_lseg lseg, a_box box, a_path path, a_polygon polygon, a_circle circle, a_tsvector tsvector,
    a_tsquery tsquery, a_int4range int4range, a_int8range int8range, a_numrange numrange, a_tsrange tsrange,
    a_tstzrange tstzrange, a_daterange daterange, a_multirange int4multirange, a_oid oid, a_regclass regclass, a_regtype regtype,
    a_regconfig regconfig, a_lsn pg_lsn, a_snapshot pg_snapshot, a_xid xid, a_xid8 xid8, a_tid tid, a_vector int2vector,
    a_mood mood, a_odd "Odd Type", a_hollow hollow, a_far "Other Side".mood, a_pair pair, a_own_range float_range);
INSERT INTO scalars VALUES (
    1, true, -32768, 9223372036854775807, 0.1, 1e-300, 1.500, 12.30, 1200, 0.00012, 12.5, E'a"b,\n\\c', '=1+1', 'abc', 'a', 'b ',
    'x', 'n', '\x00ff', '00000000-0000-0000-0000-000000000001', '2024-02-29', '01:02:03.000004', '01:02:03', '01:02:03+05:30',
    '2024-01-02 03:04:05.678901', '2024-01-02 03:04:05.678', '2024-01-02 03:04:05+01', '1 year -2 days 03:00', '1 day 2.25 seconds',
    '3 years', '{"b":  1, "a": 1.0}', '{"a": [1.50, null]}', '$.a[*]', '<a b="c">d</a>', '10.0.0.1/8', '10.0.0.0/8',
    '08:00:2b:01:02:03', '08:00:2b:01:02:03:04:05', '101', '1', '0011', '(1,2)', '{1,2,3}', '[(0,0),(1,1)]', '(1,1),(0,0)',
    '[(0,0),(1,1)]', '((0,0),(1,1),(1,0))', '<(0,0),1>', 'a:1 b:2', 'a & !b', '[1,5)', 'empty', '(,1.5]', '[2024-01-01,)',
    '[2024-01-01 00:00+00,infinity)', '[2024-01-01,2024-02-01)', '{[1,2),[5,6)}', 4294967295, 'pg_class', 'int4', 'english',
    '16/B374D848', '10:20:10,14', '7', '8', '(0,1)', '1 2', 'it''s "ok"', ' x ', NULL, 'up', '(1,"a b")', '[0.5,1)');
INSERT INTO scalars (id) VALUES (2);
INSERT INTO scalars (id, a_float4, a_float8, a_numeric, a_date, a_time, a_timestamp, a_timestamptz, a_json, a_jsonb, a_text, a_bytea, a_odd, a_mood)
VALUES (3, 'NaN', '-Infinity', 'NaN', 'infinity', '24:00', '-infinity', 'infinity', 'null', 'null', '', '', '', 'NULL'),
       (4, '-0', '-0', 'Infinity', '0044-03-15 BC', '00:00', '12000-01-01', '0001-01-01 00:00+00 BC', '""', '""', ' ', NULL, NULL, 'a,b');

CREATE TABLE arrays (
    id int PRIMARY KEY, texts text[], shorts varchar(3)[], chars char(2)[], ints int[], longs int8[], floats float4[],
    numbers numeric(6, 2)[], flags bool[], ids uuid[], days date[], times time[], moments timestamptz[], locals timestamp[],
    blobs bytea[], documents jsonb[], plain_documents json[], moods mood[], hosts inet[], boxes box[], pairs pair[], ages age[],
    feelings feeling[], word_lists words[], grid int[][], needed text[] NOT NULL DEFAULT '{}');
INSERT INTO arrays VALUES (
    1, ARRAY['a,b', NULL, 'NULL', '', '"\'], '{abc}', '{a}', '{1,NULL}', '{9223372036854775807}', '{0.1}', '{1.50}', '{t,f}',
    '{00000000-0000-0000-0000-000000000001}', '{2024-02-29}', '{01:02}', '{"2024-01-02 03:04:05+01"}', '{"2024-01-02 03:04:05"}',
    ARRAY['\x00ff'::bytea], ARRAY['{"a": 1}', '"x"']::jsonb[], ARRAY['[1]']::json[], '{sad,"a,b","NULL"}', '{10.0.0.1}',
    '{(1,1),(0,0);(2,2),(0,0)}', ARRAY[(1, 'a b')::pair], '{1}', '{sad}', '{"{a,b}"}', '{1}', '{x}');
INSERT INTO arrays (id, texts, ints, floats, days, documents, grid)
VALUES (2, '{}', '[0:1]={1,2}', '{NaN}', '{infinity}', ARRAY['null', NULL]::jsonb[], '{{1,2},{3,4}}');

CREATE TABLE domains (
    id age PRIMARY KEY, years age, grown adult, code code, price price, feeling feeling, words words, address address,
    document document, own_default adult DEFAULT 21);
INSERT INTO domains VALUES (1, 3, 20, 'AB', 1.5, 'sad', '{a}', '10.0.0.1', '{"a": 1}', 30);

CREATE SEQUENCE shared_numbers;
CREATE TABLE fillings (
    id bigint PRIMARY KEY DEFAULT nextval('shared_numbers'), note text, token uuid NOT NULL DEFAULT gen_random_uuid(),
    expires timestamptz DEFAULT now() + interval '1 day', counter serial, place int GENERATED BY DEFAULT AS IDENTITY,
    fixed bigint GENERATED ALWAYS AS IDENTITY, loud text GENERATED ALWAYS AS (upper(note)) STORED,
    size int NOT NULL GENERATED ALWAYS AS (coalesce(length(note), 0)) STORED, stamp text NOT NULL, mood mood NOT NULL DEFAULT 'sad',
    tags text[] DEFAULT '{a,b}', pause interval DEFAULT '1 hour', never timestamptz DEFAULT 'infinity', blank text NOT NULL DEFAULT '',
    settings jsonb NOT NULL DEFAULT '{}', nothing jsonb DEFAULT 'null', today date DEFAULT CURRENT_DATE, who name DEFAULT CURRENT_USER,
    braces text DEFAULT '${a}' || '?');
CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.stamp := coalesce(NEW.stamp, 'stamped'); RETURN NEW; END $$;
CREATE TRIGGER stamp BEFORE INSERT ON fillings FOR EACH ROW EXECUTE FUNCTION stamp();
INSERT INTO fillings (note) VALUES ('a');
INSERT INTO fillings (note, expires, tags, today) VALUES (NULL, NULL, NULL, NULL);

CREATE TABLE countries (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, code char(2) NOT NULL UNIQUE, name text COLLATE "C" NOT NULL, login text,
    rank int UNIQUE DEFERRABLE, zone int, mood mood, gone bool NOT NULL DEFAULT false, tags text[], span int4range,
    UNIQUE NULLS NOT DISTINCT (name, zone), EXCLUDE USING gist (span WITH &&), CHECK (mood <> 'sad'));
CREATE UNIQUE INDEX ON countries (lower(login));
CREATE UNIQUE INDEX ON countries (zone) WHERE mood = 'a,b' AND NOT gone;
CREATE UNIQUE INDEX ON countries (upper(name));
CREATE INDEX ON countries USING gin (tags);
CREATE INDEX ON countries (lower(name), zone DESC NULLS LAST);
CREATE INDEX ON countries (zone) WHERE zone > 3;
CREATE INDEX ON countries (name text_pattern_ops);
CREATE INDEX ON countries (rank) INCLUDE (zone);
INSERT INTO countries (code, name, login) VALUES ('NZ', 'New Zealand', 'Kiwi');
CREATE TABLE lines (order_no int, line_no serial, mood mood, PRIMARY KEY (order_no, line_no, mood));
INSERT INTO lines VALUES (1, DEFAULT, 'sad');
CREATE TABLE shipments (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(), line_no int, order_no int, mood mood,
    country_code char(2) REFERENCES countries (code) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    origin int DEFAULT 1 REFERENCES countries ON DELETE SET DEFAULT, amount numeric,
    FOREIGN KEY (mood, line_no, order_no) REFERENCES lines (mood, line_no, order_no) ON DELETE CASCADE);
INSERT INTO shipments (line_no, order_no, mood, country_code) VALUES (1, 1, 'sad', 'NZ');
CREATE TABLE capitals (id int GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY REFERENCES countries, name text);
INSERT INTO capitals VALUES (1, 'Wellington');
CREATE TABLE hosts (address inet PRIMARY KEY, seen timestamptz);
INSERT INTO hosts VALUES ('10.0.0.1');
CREATE TABLE paths (steps int[] PRIMARY KEY, note text);
INSERT INTO paths VALUES ('{1,2}');
CREATE TABLE shapes (shape jsonb PRIMARY KEY, note text);
INSERT INTO shapes VALUES ('{"a": 1}');
CREATE TABLE badges (code int NOT NULL, note text, UNIQUE (code) INCLUDE (note));
CREATE TABLE turns (place int PRIMARY KEY DEFERRABLE, note text);
INSERT INTO turns VALUES (1, 'a');
CREATE TABLE halves (whole int NOT NULL, half int PRIMARY KEY GENERATED ALWAYS AS (whole / 2) STORED);
INSERT INTO halves VALUES (4);

CREATE TABLE events (id int, day date, note text, PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
CREATE TABLE all_events PARTITION OF events DEFAULT;
INSERT INTO events VALUES (1, '2024-01-01');
CREATE TABLE animals (id int PRIMARY KEY, name text);
CREATE TABLE dogs (breed text, PRIMARY KEY (id)) INHERITS (animals);
CREATE UNLOGGED TABLE journal (id int, line text NOT NULL, country int REFERENCES countries, detail json, spot point);
INSERT INTO journal VALUES (1, 'a', 1, '{}', '(0,0)'), (1, 'a', NULL, NULL, NULL);
CREATE TABLE voids ();
CREATE VIEW moods AS SELECT id, a_mood, a_inet, ARRAY[a_text] AS texts, 1 + 1 FROM scalars;
CREATE MATERIALIZED VIEW totals AS SELECT count(*) AS total, sum(amount) FROM shipments;

CREATE TABLE "Other Side"."select" ("from" int PRIMARY KEY, "a ""b"" c" text, "?" text, "名前" text, "1" int, class text,
    "userId" int, user_id int, "not" bool CHECK ("not"), "null" int CHECK ("null" > 0), "true" int, "now" date, id text,
    "line
break" text, "a.b" text, "😀" text, "deferrable" int, "primary" int, UNIQUE ("deferrable", "primary"), UNIQUE ("true", "null"));
INSERT INTO "Other Side"."select" ("from", "?", "名前") VALUES (1, 'a', 'b');
CREATE TABLE "Other Side".countries (id int PRIMARY KEY, twin int REFERENCES public.countries);
CREATE TABLE string (id int PRIMARY KEY);
CREATE TABLE objects (id int PRIMARY KEY, version int, created_at timestamptz, deleted_at timestamptz, hash_code int);
CREATE TABLE "%" (id int PRIMARY KEY);
CREATE TABLE a_table_whose_name_is_just_as_long_as_postgresql_lets_a_name_be (
    "aColumnWhoseNameIsJustAsLongAsPostgresqlLetsAnyOfItsNamesBecome" int PRIMARY KEY);
