package dev.rubric.examples.shop;

import dev.rubric.InvalidRecordException;
import dev.rubric.ValidationError;
import dev.rubric.files.ReadOptions;
import dev.rubric.files.RecordReader;
import dev.rubric.files.UnreadableFileException;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.WriteResult;
import jakarta.persistence.OptimisticLockException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** Loads a file of customers, matched by email: every row, or none and the errors by row. */
@Controller
@RequestMapping("/customers/import")
class CustomerImport {
    private final Records records;

    CustomerImport(Records records) {
        this.records = records;
    }

    /** An error, at the line that a person sees in the file. */
    public record Refusal(long line, ValidationError error) {}

    @GetMapping
    String page() {
        return "import";
    }

    @PostMapping(consumes = "multipart/form-data")
    ModelAndView upload(@RequestParam MultipartFile file, RedirectAttributes redirect) throws IOException {
        String name = file.getOriginalFilename();
        if (name == null || name.isEmpty()) {
            return refused(Map.of("problem", "Choose a file first."));
        }
        RecordStore customers = records.because("Import of " + name).store("Customer");
        try (InputStream content = file.getInputStream();
                RecordReader rows = RecordReader.open(
                        customers.schema(),
                        content,
                        name,
                        ReadOptions.defaults().fromRequest())) {
            return load(customers, rows, redirect);
        } catch (UnreadableFileException unreadable) {
            return refused(Map.of("problem", String.valueOf(unreadable.getMessage())));
        }
    }

    private static ModelAndView load(RecordStore customers, RecordReader rows, RedirectAttributes redirect) {
        try {
            WriteResult result = customers.upsert(rows, "email");
            redirect.addFlashAttribute(
                    "notice",
                    "Imported: %s added, %s updated, %s unchanged."
                            .formatted(result.inserted(), result.updated(), result.unchanged()));
            redirect.addFlashAttribute("warnings", rows.warnings());
            return new ModelAndView("redirect:/customers");
        } catch (InvalidRecordException invalid) {
            List<Refusal> refusals = invalid.errors().stream()
                    .map(error -> new Refusal(rows.line(error.row()), error))
                    .toList();
            return refused(Map.of(
                    "problem",
                    "Nothing was imported. Fix these rows and upload the file again.",
                    "refusals",
                    refusals,
                    "warnings",
                    rows.warnings()));
        } catch (OptimisticLockException stale) {
            return refused(Map.of(
                    "problem", "Nothing was imported: a customer has changed since the version that the file gives."));
        }
    }

    private static ModelAndView refused(Map<String, ?> model) {
        return new ModelAndView("import", model, HttpStatus.BAD_REQUEST);
    }
}
