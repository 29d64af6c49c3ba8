package dev.rubric.orchard;

import dev.rubric.Schemas;
import dev.rubric.spring.SchemasCustomizer;
import org.springframework.stereotype.Component;

@Component
class TreeRules implements SchemasCustomizer {
    @Override
    public void customize(Schemas.Builder schemas) {
        schemas.behaviour("Tree", tree -> tree.rule("name", "WEED", "That is a weed", name -> !name.equals("Nettle")));
    }
}
