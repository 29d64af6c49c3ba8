package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import java.util.List;

/** Loads text in the notation that its file name picks. */
final class Reading {
    private Reading() {}

    static Schemas load(String file, String text) {
        return Schemas.builder().text(file, text).build();
    }

    /** Both texts declare the same, if they print the same. */
    static void assertMeans(String file, String text, String schemaText) {
        assertThat(load(file, text).print()).isEqualTo(Schemas.parse(schemaText).print());
    }

    static List<DeclarationException.Mistake> mistakes(String file, String text) {
        DeclarationException refusal = catchThrowableOfType(DeclarationException.class, () -> load(file, text));
        assertThat(refusal).as("the refusal of %s", text).isNotNull();
        return refusal.mistakes();
    }

    /** The text has one mistake, at its {@code ^}. A slash with a space on each side stands for a line break. */
    static void assertRefuses(String file, String marked, String words) {
        String text = marked.replace(" / ", "\n");
        String before = text.substring(0, text.indexOf('^'));
        assertThat(mistakes(file, text.replaceFirst("\\^", ""))).singleElement().satisfies(mistake -> {
            assertThat(mistake.problem() + "; " + mistake.mend()).contains(words);
            assertThat(mistake.line() + ":" + mistake.column())
                    .isEqualTo(before.split("\n", -1).length + ":" + (before.length() - before.lastIndexOf('\n')));
        });
    }
}
