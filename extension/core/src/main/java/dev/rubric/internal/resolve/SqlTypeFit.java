package dev.rubric.internal.resolve;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import org.jspecify.annotations.Nullable;

/** Which column types can hold which values. A name that is not built in may be a domain, an enum or an extension's. */
final class SqlTypeFit {
    private SqlTypeFit() {}

    /** What to change; null if the type fits. */
    static @Nullable String fix(SqlType type, ValueModel value, boolean isElement) {
        boolean list = value.type() instanceof Type.ListOf;
        Scalar held = type.scalar().orElse(null);
        if (isElement && (list || type.isSerial())) {
            return "an array holds single values of a plain type; leave `sqlType` out to store the list as JSON";
        } else if (type.isArray()) {
            return list ? null : "an array needs a `list(...)`";
        } else if (type.isBuiltInTextForm()) {
            boolean text = value.type() instanceof Scalar scalar && scalar.isText();
            return text ? null : "change one of them; `" + type.name() + "` holds `string`";
        } else if (held == null) {
            return list ? "a list needs an array type or `jsonb`; for a domain, give its base type" : null;
        }
        int modifiers = held == Scalar.DECIMAL
                ? 2
                : type.name().endsWith("char") || type.name().startsWith("time") ? 1 : 0;
        boolean empty = !held.isTemporal() && Integer.valueOf(0).equals(type.firstModifier());
        return held.javaType() != value.stored().javaType() || type.modifiers().size() > modifiers || empty
                ? "change one of them; `" + type.name() + "` holds `" + held.keyword() + "`"
                : null;
    }
}
