package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RipTest {
    static final String MODELS = """
            import { post } from '@rip-lang/server'
            schema.defaultMaxString = 300

            Audit = schema :mixin
              editor?

            export Author = schema :model
              penName! ..40, {was: "alias"}   # renamed
              inbox! email @unique
              notes? text
              rank? integer, -5.., [0]
              @mixin Audit
              @timestamps
              @softDelete
              @idStart 500
              @tableWas writers
              @has_many Story
              @has_one AuthorPhoto

            schema.defaultMaxString = 0

            Story = schema :model
              code!# string
              state 'draft' | 'live', [:draft]
              tags? string[], 1..3
              @belongs_to Author
              @index [state, author_id]
              @index code
              @unique [:authorId, :state]

            AuthorPhoto = schema :model; link! url; @belongs_to Author?
            """;

    static final String SHAPES = """
            Level = schema
              :low 0
              :high 1
            Side = schema :enum; :left; :right
            Tap = schema :shape; kind! "tap"; side? Side
            Drag = schema :shape
              kind! "drag"
              speed? ~number,
                0.5..9.5
              seats? ~:ids
              price? ~:money
              day? ~:date
            Gesture = schema :union
              @on :kind
              Tap
              Drag
            Slim = Drag.omit "seats", 'day'
            Patch = Drag.pick('speed', :price)
              .partial().required("speed")
            Wide = Tap.extend (schema :shape
              trail! Gesture[][])
            Both = Tap.extend(Drag.pick('price'))
            """;

    @Test
    void modelsBecomeEntities() {
        Reading.assertMeans("a.rip", MODELS, """
                @mixin Audit { editor: string(max: 300, strict) }
                @schema Author {
                    id: int
                    penName: string(required, min: 1, max: 40, was: "alias", strict)
                    inbox: email(required, max: 300, unique, strict)
                    notes: text(strict)
                    rank: int(min: -5, default: 0, strict)
                    @include(Audit), @timestamps, @softDelete, @idStart(500), @table("authors", was: "writers")
                    stories: hasMany(Story)
                    authorPhoto: hasOne(AuthorPhoto)
                }
                @schema Story {
                    id: int
                    code: string(required, unique, strict)
                    state: enum("draft", "live")(default: "draft", strict)
                    tags: list(string(strict), min: 1, max: 3, strict)
                    author: belongsTo(Author, required)
                    @index(state, author_id), @index(code), @unique(authorId, state)
                }
                @schema AuthorPhoto { id: int, link: url(required, strict), author: belongsTo(Author) }
                """);
    }

    @Test
    void enumsUnionsCoercionsAndAlgebraCarryOver() {
        Reading.assertMeans("a.rip", SHAPES.replace("\n", "\r\n"), """
                @enum Level { low: 0, high: 1 }
                @enum Side { "left", "right" }
                @shape Tap { kind: string(const: "tap", required, strict), side: Side(strict) }
                @shape Drag {
                    kind: string(const: "drag", required, strict)
                    speed: float(min: 0.5, max: 9.5)
                    seats: list(int, coerce: "ids")
                    price: int(coerce: "cents")
                    day: string(coerce: "date")
                }
                @union Gesture(on: kind) { Tap, Drag }
                let Slim = Drag.omit(seats, day)
                let Patch = Drag.pick(speed, price).partial().required(speed)
                @shape WideExtension { trail: list(list(Gesture(strict), strict), required, strict) }
                let Wide = Tap.extend(WideExtension)
                let BothExtension = Drag.pick(price)
                let Both = Tap.extend(BothExtension)
                """);
    }

    @Test
    void aModelKeepsTheKeyThatItsMixinGivesIt() {
        Schemas schemas = Reading.load("a.rip", "Thing = schema :model; @mixin Keyed\nKeyed = schema :mixin; id! uuid");
        UUID id = UUID.randomUUID();
        assertThat(schemas.get("Thing").parse(Map.of("id", id.toString()))).containsEntry("id", id);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            /[0-9]/ a1b true
            /[0-9]/ abc false
            /^a/ abc true
            /^b/ abc false
            /c$/ abc true
            /b$/ abc false
            /^a|c$/ xxc true
            /^a|c$/ xax false
            /^AB$/i ab true
            /^a\\$/ a$x true
            /^[/#]\\/\\u00e9$/ //\u00e9 true
            """)
    void aRegexSearches(String regex, String value, boolean valid) {
        assertThat(Reading.load("a.rip", "A = schema\n  x! " + regex).get("A").ok(Map.of("x", value)))
                .isEqualTo(valid);
    }

    @Test
    void hostCodeNamesItsJavaCall() {
        String text = """
                User = schema :model
                  slug! -> "#{it.First}; x"
                  full: ~> @slug
                  tag: !> @slug
                  beforeSave: ->
                    @slug = 'x

                    @
                  @ensure [
                    "a", (u) -> u.a
                  ]
                  @ensure! "taken", :slug, (u) -> free u
                  @scope :recent, (d) -> @where(d)
                  @unique :slug
                user = User.find! 1
                """;
        assertThat(Reading.mistakes("a.rip", text))
                .extracting(mistake ->
                        mistake.line() + " " + mistake.mend().replaceAll(".*?(Behaviour.\\w+|RecordStore).*", "$1"))
                .containsExactly(
                        "2 Behaviour.transform",
                        "3 Behaviour.computed",
                        "4 Behaviour.derived",
                        "5 Behaviour.beforeSave",
                        "9 Behaviour.ensure",
                        "12 Behaviour.ensureAsync",
                        "13 Behaviour.add",
                        "15 RecordStore");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '\u00ab', textBlock = """
            A = schema /   ^size: string => space, no colon
            A = schema :enum /   ^red => use `:red` for a bare member
            A = schema :enum /   ^red: 0 => must be a :symbol
            A = schema :enum /   :a /   ^@ensure "x", (u) -> u => put the `@ensure` on
            A = schema :mixin /   ^hi: -> 1 => :mixin schemas are fields-only, and `hi` is a method
            A = schema :input /   ^hi: ~> 1 => :input schemas are fields-only
            A = schema :mixin /   ^@ensure "x", (u) -> u => take no `@ensure`
            A = schema :shape /   ^@timestamps => `@timestamps` is :model-only
            A = schema :model /   ^@timestamp => did you mean `@timestamps`?
            A = schema :^modle => did you mean `model`?
            A = schema :mixin; @mixin ^A => mixin cycle: A -> A
            A = schema :shape; x!; hi: ^-> @x => does not support `->`
            A = schema :shape; x! ^-> it.X => use the indented form
            A = schema :shape^; => body is empty
            A = schema /   x! ^..0 => impossible constraints min=1 > max=0
            schema.defaultMaxString = 5 / A = schema /   x? ^9.. => min=9 > max=5
            schema.defaultMaxString = ^1.5 => non-negative integer
            schema.defaultMaxString = ^-1 => non-negative integer
            schema.^maxInt = 1 => unknown pragma
            A = schema /   x! ^.. => at least one endpoint
            A = schema /   x! date, ^1..2 => does not apply to a date
            A = schema /   x! "a" | "b", ^1..2 => membership is the bound
            A = schema /   x! "a" | ^integer => only string literals
            A = schema /   x! string, ^[8, 99] => `8..99`
            A = schema /   x! integer, ^[8, 99, 42] => `8..99, [42]`
            A = schema /   x! string, ^[/a+/] => `/a+/`
            A = schema /   x! [^now()] => one literal
            A = schema /   x! {^colour: "red"} => unknown attribute
            A = schema /   x! email ^-> it.x => comma is required
            A = schema /   x! ~integer, ^-> it.x => does not combine
            A = schema /   x! ^~integer[] => does not apply to arrays
            A = schema /   x! ~^email => not a coercible type
            A = schema /   x! ^~:shoe => unknown coercer
            A = schema /   x! ^integr => did you mean `integer`?
            A = schema /   x! ^Widget => unknown type `Widget`
            A = schema /   x! ^/(?=a)/ => bad pattern
            A = schema /   x! string /     ^1..5 => end that line with a comma
            A = schema :shape /   ^x: (a) ~> a => takes no parameters
            A = schema :shape /   @ensure ^(u) -> u => needs a message
            A = schema :model /   ^crmID? => as in `crmId`
            A = schema :model /   ^createdAt? datetime => reserved ORM name
            ^U = schema :union; A; B => no `@on :field`
            ^U = schema :union; @on :k; A => at least two
            A = schema; x! / ^B = A.array => `Schema.parseList`
            A = schema; x! uuid, ^36..36 => does not apply to a uuid
            A = schema; x!; @mixin ^Gone => unknown mixin `Gone`
            M = schema :mixin; ^x? / A = schema; x!; @mixin M => duplicate field `x`
            A = schema; x! / ^A = schema; y! => duplicate schema `A`
            A = schema; x! / B = A.extend ^A => duplicate field `x`
            A = schema; k! "a" / B = schema; k! "a" / U = schema :union; @on :k; A; ^B => `A` and `B` have the same `k`
            A = schema; k! "a" / B = schema; k! / U = schema :union; @on :k; A; ^B => with a constant `k`
            A = schema; k! "a" / B = schema; k! "b" / U = schema :union; @on :k; A; B / C = ^U.partial() => one variant
            A = schema; x! / B = A.pick ^"y" => no field `y`
            """)
    void eachMistakeHasItsPlaceAndFix(String text, String words) {
        Reading.assertRefuses("a.rip", text, words);
    }

    @Test
    void aPragmaInsideABlockIsRefused() {
        assertThat(Reading.mistakes("a.rip", "if wide\n  schema.defaultMaxString = 9"))
                .anySatisfy(mistake -> assertThat(mistake.toString()).contains("a.rip:2:3", "at file top level"));
    }
}
