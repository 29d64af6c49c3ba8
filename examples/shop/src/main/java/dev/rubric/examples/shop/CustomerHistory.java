package dev.rubric.examples.shop;

import dev.rubric.FieldDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;

/** A customer's changes as a timeline, newest first. A deleted customer has one too. */
@Controller
class CustomerHistory {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "d MMM uuuu, HH:mm:ss 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private final RecordStore customers;

    CustomerHistory(Records records) {
        this.customers = records.store("Customer");
    }

    /** One entry of the history, with the fields that it changed. */
    public record Event(HistoryEntry entry, List<Difference> differences) {
        public String verb() {
            return switch (entry.operation()) {
                case INSERT -> "Added";
                case UPDATE -> "Changed";
                case DELETE -> "Deleted";
                case RESTORE -> "Restored";
                case ERASE -> "Past values erased";
            };
        }

        public String time() {
            return TIME.format(entry.at());
        }

        /** HTML allows a time three decimals at most. */
        public String instant() {
            return entry.at().truncatedTo(ChronoUnit.MILLIS).toString();
        }
    }

    /** A field's two values as text, which is empty where there was none. */
    public record Difference(String title, String before, String after) {}

    @GetMapping("/customers/{id}/history")
    String timeline(@PathVariable long id, Model model) {
        List<Event> events = new ArrayList<>();
        SchemaRecord last = null;
        for (HistoryEntry entry : customers.history(id)) {
            events.add(new Event(entry, differences(last, entry)));
            last = entry.record();
        }
        if (last == null) {
            throw new MissingCustomerException();
        }
        Collections.reverse(events);
        model.addAttribute("name", Objects.toString(last.get("name"), "customer " + id));
        model.addAttribute("events", events);
        return "history";
    }

    /** Leaves out the key, the version and the stamps, which only repeat what the entry's heading says. */
    private List<Difference> differences(@Nullable SchemaRecord previous, HistoryEntry entry) {
        return customers.schema().descriptor().fields().stream()
                .filter(field -> field.role() == FieldDescriptor.Role.DATA)
                .filter(field -> entry.changes().containsKey(field.name()))
                .map(field ->
                        new Difference(field.title(), text(previous, field.name()), text(entry.record(), field.name())))
                .filter(difference -> !difference.before().equals(difference.after()))
                .toList();
    }

    private static String text(@Nullable SchemaRecord customer, String field) {
        if (customer == null) {
            return "";
        } else if (customer.get(field) instanceof Map<?, ?> parts) {
            return parts.values().stream()
                    .filter(Objects::nonNull)
                    .map(String::valueOf)
                    .collect(Collectors.joining(", "));
        }
        return customer.format(field);
    }
}
