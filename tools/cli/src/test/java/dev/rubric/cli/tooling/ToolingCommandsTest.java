package dev.rubric.cli.tooling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.cli.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolingCommandsTest {
    @TempDir
    Path folder;

    @Test
    void convertMarksHostCodeAndWarnsOfIt() {
        Shell.Result result = new Shell(folder).write("user.rip", """
                        User = schema :model
                          inbox! email @unique, -> it.Email
                          shoe? ~:shoeSize
                          beforeSave: ->
                            @inbox = @inbox.trim()
                        """).run("convert", "user.rip");

        assertThat(result.status()).isZero();
        assertThat(result.out()).isEqualTo("""
                @schema User {
                    id: int
                    // NOT CONVERTED: attach it in Java with `Behaviour.transform("inbox", input -> ...)`
                    // inbox! email @unique, -> it.Email
                    inbox: email(required, unique, strict)
                    shoe: any(coerce: "shoeSize")
                    // NOT CONVERTED: attach it in Java with `Behaviour.beforeSave(record -> ...)`
                    // beforeSave: ->
                    //     @inbox = @inbox.trim()
                }
                """);
        assertThat(result.err()).contains("user.rip:2:3", "user.rip:4:3");
    }

    @Test
    void convertFindsNamesInOtherFilesAndPrintsOnlyItsOwn() {
        Shell shell = new Shell(folder)
                .write("old/order.rip", "Order = schema :model; @belongs_to User; to? Address")
                .write("old/user.rip", "User = schema :model; broken! 9..1")
                .write("schemas/address.schema", "@shape Address { city: string }\n@schema Order { id: int }");

        assertThat(shell.ok("convert", "old/order.rip"))
                .contains("user: belongsTo(User, required)")
                .doesNotContain("city", "broken");
    }

    @Test
    void convertPrintsNothingForAFileWithAMistake() {
        Shell.Result result = new Shell(folder)
                .write("a.amn", "x: Int {minLength: 1}\ny: Missing")
                .run("convert", "a.amn");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("a.amn:1:9", "a.amn:2:4");
    }

    @Test
    void generateWritesThePackage() {
        Shell shell = new Shell(folder).write("schemas/note.amino", "struct Note { text: Str }");

        assertThat(shell.ok("generate", "--package", "com.acme", "--out", "gen"))
                .contains("Note.java");
        assertThat(folder.resolve("gen/com/acme/Note.java")).content().contains("public String text()");
        assertThat(shell.run("generate", "--package", "com.class").status()).isEqualTo(2);
    }
}
