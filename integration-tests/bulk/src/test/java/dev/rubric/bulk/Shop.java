package dev.rubric.bulk;

import dev.rubric.Schemas;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Hands tests one shared unit, with empty tables. */
final class Shop implements ParameterResolver {
    private static final String SCHEMAS = """
            @schema Team { id: int, name: string(required, unique), @idStart(10001) }

            @schema Member {
                id:     int
                email:  email(required, unique, coerce: ["trim", "lower"])
                name:   string(required, min: 2, max: 20)
                tier:   enum("basic", "gold")(default: "basic")
                badge:  int(unique: teamId)
                team:   belongsTo(Team)
                low:    int
                high:   int
                @check("High cannot be under low", high, high >= low)
                @timestamps
                @softDelete
                @version
            }

            @schema Node {
                id:     int
                label:  string(required, unique)
                parent: belongsTo(Node)
                twin:   int(references: Node)
            }

            @schema Stock { shop: string, sku: ulid, count: int(required), @primary(shop, sku) }

            @schema Place { street: string(required), floor: int(default: 1) }

            @schema Sample {
                id: uuid, whole: int, small: int(sqlType: "int2"), real: float, single: float(sqlType: "float4")
                exact: decimal, price: money, flag: bool, text: text, padded: string(sqlType: "char(5)")
                day: date, hour: time, at: datetime, local: datetime(sqlType: "timestamp")
                blob: bytes, doc: json, loose: json(sqlType: "json"), tags: list(string), place: Place
            }

            @schema Slot { id: int, code: string(required, unique), from: int, to: int }
            """;

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Unit.class;
    }

    @Override
    public Unit resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Unit unit = context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .computeIfAbsent(Unit.class, type -> open(), Unit.class);
        unit.empty("teams, members, nodes, stocks, samples, slots");
        return unit;
    }

    private static Unit open() {
        return new Unit(Schemas.parse(SCHEMAS)
                .with(
                        "Slot",
                        slot -> slot.beforeValidation(record -> record.get("code") instanceof String code
                                        ? record.set("code", "#" + code)
                                        : record)
                                .beforeSave(record -> record.set("to", 99))
                                .ensure(
                                        "A slot is short",
                                        "to",
                                        record -> !(record.get("from") instanceof Long from
                                                        && record.get("to") instanceof Long to)
                                                || to - from < 10)));
    }
}
