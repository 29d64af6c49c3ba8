package dev.rubric.forms;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchema;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

final class Fixtures {
    static final Schemas SCHEMAS = Schemas.builder()
            .zone(ZoneId.of("Europe/Rome"))
            .text("forms.schema", """
                    @enum Priority { low: 0, high: 1 }
                    @schema Address { street: string(required), zip: zip, checked: bool(readOnly), flat: bool }
                    @shape Line { sku: string(required), price: money(min: 0), audit: string(readOnly) }
                    @shape Card { kind: string(required, const: "card"), number: string(required) }
                    @shape Cash { kind: string(required, const: "cash"), change: int(strict) }
                    @union Payment(on: kind) { Card, Cash }
                    @shape Tree { label: string, left: Tree, children: list(Tree) }
                    @schema Person {
                        id: int
                        name: string(required, min: 2, max: 50) | {title: "Full name", help: "As on the card", placeholder: "Ada"}
                        email: email(unique, coerce: ["trim", "lower"])
                        site: url
                        phone: phone
                        age: int(min: 0, exclusiveMax: 151)
                        credit: money(min: 0)
                        tip: int(coerce: "cents", max: 5000)
                        born: date(min: "1900-01-01")
                        seen: datetime
                        wakes: time
                        active: bool(required, default: true)
                        admin: bool(readOnly, default: false)
                        flagged: bool | {hidden: true}
                        role: enum("user", "big boss", "error") | {placeholder: "Pick one"}
                        priority: Priority | {input: "radio"}
                        days: list(enum("mon", "tue"), default: ["mon"])
                        tags: list(slug, max: 3)
                        bio: text | {input: "textarea"}
                        password: string(min: 8)
                        extra: json
                        home: Address
                        lines: list(Line)
                        payment: Payment
                        @timestamps
                        @version
                    }
                    @schema Country { code: string(primary), name: string }
                    let Rename = Person.pick(name, email).required(email)
                    """)
            .build();
    static final Schema PERSON = SCHEMAS.get("Person");

    private Fixtures() {}

    static Form form(Map<String, ?> input) {
        return Form.of(PERSON.record(input).validate());
    }

    /** A record as a store would return it. */
    static SchemaRecord stored(Schema schema, Map<String, ?> input) {
        SchemaRecord valid = schema.parse(input);
        return CompiledSchema.of(schema)
                .stored(schema.fields().stream().map(valid::get).toArray(), null);
    }

    static Document page(Object html) {
        return Jsoup.parse(html.toString());
    }

    static Element element(Object html) {
        return page(html).body().child(0);
    }

    /** What a browser sends for a form that nobody touched. */
    static Map<String, List<String>> posted(Object html) {
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        for (Element control :
                page(html).select("input, textarea, option[selected]").not("[type~=checkbox|radio]:not([checked])")) {
            String name = (control.nameIs("option") ? control.parent() : control).attr("name");
            String value = control.nameIs("textarea") ? control.wholeText() : control.attr("value");
            parameters.computeIfAbsent(name, absent -> new ArrayList<>()).add(value.replaceAll("\r\n|\r|\n", "\r\n"));
        }
        page(html)
                .select("select:not([multiple])")
                .forEach(select -> parameters.putIfAbsent(select.attr("name"), List.of("")));
        return parameters;
    }
}
