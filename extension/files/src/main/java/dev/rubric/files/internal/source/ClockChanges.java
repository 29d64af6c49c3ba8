package dev.rubric.files.internal.source;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.files.internal.cell.DateCells;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Settles the times with no offset that a clock change repeats or skips, in a file of any format. */
public final class ClockChanges {
    private static final int MOST_REMEMBERED = 10_000;

    private final InputFile input;
    private final List<FieldDescriptor> fields;
    private final Map<String, Long> firstLines = new HashMap<>();
    private boolean warned;

    public ClockChanges(InputFile input, List<FieldDescriptor> fields) {
        this.input = input;
        this.fields = fields;
    }

    /** The same records, with an instant for each such time. */
    public FilePass<RawRecord> settling(FilePass<RawRecord> records) {
        if (input.values().zone().getRules().isFixedOffset()) {
            return records;
        }
        return FilePass.of(
                () -> {
                    RawRecord raw = records.next();
                    for (int i = 0; raw != null && raw.unread() == null && i < fields.size(); i++) {
                        raw.values()[i] = settle(
                                raw.values()[i], fields.get(i), fields.get(i).name(), raw.line());
                    }
                    if (raw != null && raw.unread() == null && !raw.branches().isEmpty()) {
                        raw.branches()
                                .replaceAll((relation, branch) -> new RawRecord.Branch(
                                        branch.given(),
                                        settleChildren(branch.input(), relation, relation.name(), raw.line())));
                    }
                    return raw;
                },
                records);
    }

    private @Nullable Object settle(@Nullable Object value, ValueDescriptor type, String path, long line) {
        if (type.type() == ValueType.DATETIME) {
            boolean castAsGiven = !type.isStrict() && type.coercers().isEmpty();
            Object time = castAsGiven && value instanceof String text
                    ? DateCells.canonical(type.type(), text.strip())
                    : value;
            ZoneOffsetTransition change = time instanceof LocalDateTime local
                    ? input.values().zone().getRules().getTransition(local)
                    : null;
            return change != null && time instanceof LocalDateTime local ? choose(local, change, path, line) : value;
        } else if (value instanceof List<?> items && type.item().isPresent()) {
            List<@Nullable Object> settled = new ArrayList<>();
            items.forEach(item -> settled.add(settle(item, type.item().get(), path, line)));
            return settled;
        } else if (value instanceof Map<?, ?> members && type.nested().isPresent()) {
            return settleMembers(members, type.nested().get(), path, line);
        }
        return value;
    }

    private Map<Object, @Nullable Object> settleMembers(
            Map<?, ?> members, SchemaDescriptor schema, String path, long line) {
        Map<Object, @Nullable Object> settled = new LinkedHashMap<>(members);
        for (FieldDescriptor field : schema.fields()) {
            settled.computeIfPresent(field.name(), (name, member) -> settle(member, field, path + "." + name, line));
        }
        for (RelationDescriptor relation : schema.relations()) {
            settled.computeIfPresent(
                    relation.name(), (name, member) -> settleChildren(member, relation, path + "." + name, line));
        }
        return settled;
    }

    private @Nullable Object settleChildren(
            @Nullable Object value, RelationDescriptor relation, String path, long line) {
        if (value instanceof List<?> items) {
            return items.stream()
                    .map(item -> settleChildren(item, relation, path, line))
                    .toList();
        }
        return value instanceof Map<?, ?> members ? settleMembers(members, relation.target(), path, line) : value;
    }

    private Instant choose(LocalDateTime time, ZoneOffsetTransition change, String path, long line) {
        Boolean later = input.options().takesLaterHour();
        if (later == null) {
            throw input.refuse(
                    line,
                    time + " in `" + path + "` " + (change.isGap() ? "does not exist" : "happens twice") + " in "
                            + input.values().zone() + ", since the clocks change then; write its offset ("
                            + change.getOffsetBefore() + " or " + change.getOffsetAfter()
                            + "), or give --repeated-hour earlier or --repeated-hour later (ReadOptions.repeatedHour)");
        }
        if (!warned && change.isOverlap() && firstLines.size() < MOST_REMEMBERED) {
            long first = firstLines.computeIfAbsent(path + " " + time, key -> line);
            if (first != line) {
                warned = true;
                input.warn("lines " + first + " and " + line + " both have " + time + " in `" + path
                        + "`, and were read as the same instant; if they are an hour apart, write their offsets");
            }
        }
        return time.toInstant(later == change.isOverlap() ? change.getOffsetAfter() : change.getOffsetBefore());
    }
}
