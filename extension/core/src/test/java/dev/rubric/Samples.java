package dev.rubric;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Declarations and shorthands that several tests use. */
final class Samples {
    static final String SHOP = """
            @enum Level { "trial", "paying" }
            @enum Urgency { calm: 0, urgent: 1 }
            @mixin Signed { author: string(max: 80) }

            @schema Place {
                street: string(required, max: 200)
                zip: zip
            }

            @schema Client {
                id: int
                name: string(required, min: 2, max: 100, was: "label") | {title: "Full name", help: "In full"}
                email: email(required, unique, coerce: ["trim", "lower"])
                level: Level(default: "trial")
                urgency: Urgency
                state: enum("open", "shut")(default: "open")
                staff: bool(readOnly, default: false)
                tags: list(slug(max: 20), max: 3, distinct)
                home: Place
                sales: hasMany(Sale)
                @include(Signed)
                @timestamps
                @softDelete
                @scope(paying, level == "paying")
            }

            @schema Sale {
                id: uuid
                client: belongsTo(Client, required)
                number: string(required, unique: clientId)
                total: money(required, min: 0) | {format: "currency"}
                soldOn: date(required)
                paidOn: date
                paidBy: Means
                @check("Payment cannot precede the sale", paidOn, paidOn >= soldOn)
                @index(clientId, soldOn)
                @version
            }

            @shape Cheque { id: string, kind: string(required, const: "cheque") }
            @shape Coins { kind: string(required, const: "coins"), count: int(required) }
            @union Means(on: kind) { Cheque, Coins }

            let Remark = @schema { text: text }
            let Application = Client.pick(name, email).extend(Remark)
            """;

    private Samples() {}

    /** A schema {@code T} with this body. */
    static Schema schema(String body) {
        return Schemas.parse("@schema T {\n" + body + "\n}").get("T");
    }

    /** The validated record of one field {@code v} of this type. */
    static SchemaRecord check(String type, Object value) {
        return schema("v: " + type).record(map("v", value)).validate();
    }

    /** An ordered, mutable map that may hold nulls. */
    static Map<String, Object> map(Object... keysAndValues) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            map.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return map;
    }

    /** Each error as "path CODE". */
    static List<String> faults(SchemaRecord record) {
        return record.errorList().stream()
                .map(error -> error.field() + " " + error.code())
                .toList();
    }
}
