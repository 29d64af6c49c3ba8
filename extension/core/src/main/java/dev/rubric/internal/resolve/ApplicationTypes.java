package dev.rubric.internal.resolve;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.value.ApplicationType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The place of an application's own types in the language. */
public final class ApplicationTypes {
    private ApplicationTypes() {}

    /** The base of a new type, by its name in a schema file. */
    public static Scalar baseOf(String name, String base) {
        Scalar scalar = TypeResolver.SCALARS.get(base);
        if (TypeResolver.isBuiltIn(Literals.name(name))) {
            throw new IllegalArgumentException("`" + name + "` is a built-in type; give yours another name");
        } else if (scalar == null) {
            throw new IllegalArgumentException("The base of `" + name + "` must be a built-in type, not `" + base
                    + "`; " + Spelling.suggest(base, TypeResolver.SCALARS.keySet()));
        }
        return scalar;
    }

    /** The declaration with each application type replaced by its base, so that it loads without the application. */
    public static Syntax.Definition withBaseTypes(Syntax.Definition definition, Map<String, ApplicationType> types) {
        if (!(definition instanceof Syntax.Struct struct)) {
            return definition;
        }
        List<Syntax.Member> members = struct.members().stream()
                .map(member -> member instanceof Syntax.Field field
                        ? new Syntax.Field(field.name(), withBaseType(field.type(), types), field.metadata())
                        : member)
                .toList();
        return new Syntax.Struct(struct.kind(), struct.name(), members);
    }

    private static Call withBaseType(Call type, Map<String, ApplicationType> types) {
        ApplicationType own = types.get(type.name().text());
        if (own != null) {
            return new Call(new Syntax.Name(own.base().keyword(), type.at()), type.arguments());
        }
        List<Argument> arguments = new ArrayList<>(type.arguments());
        if (type.name().text().equals("list")
                && !arguments.isEmpty()
                && arguments.get(0).value() instanceof Call item) {
            arguments.set(0, new Argument(null, withBaseType(item, types)));
        }
        return new Call(type.name(), List.copyOf(arguments));
    }
}
