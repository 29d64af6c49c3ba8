package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Changes in the order in which they run, grouped into changesets. */
public record ChangeScript(List<ChangeSet> changeSets) {
    /** The author of every changeset, by which the runner knows them. */
    public static final String AUTHOR = "rubric";

    private static final String LOCK_TIMEOUT = "SET LOCAL " + Ddl.LOCK_TIMEOUT;
    /** Under a stricter level, a check or an update would miss the rows committed while it waited for its lock. */
    private static final String READ_COMMITTED = "SET TRANSACTION ISOLATION LEVEL READ COMMITTED";
    /** A policy that would hide rows is then an error. */
    private static final String EVERY_ROW = "SET LOCAL row_security = off";

    private static final String HEAD = """
            <?xml version="1.0" encoding="UTF-8"?>
            <databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
                               xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                               xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-4.20.xsd\"""";

    /** The tag that ends a changelog. */
    public static final String END = "</databaseChangeLog>";

    /** Statements under one remark, which may be empty. */
    public record Passage(String remark, List<String> sql) {}

    public record ChangeSet(String comment, boolean transactional, List<Passage> run, List<Passage> undo) {}

    /** What runs before the first change, in its transaction, and the tables whose rows it reads. */
    public record Opening(List<Passage> passages, Set<TableSpec.Name> reads) {
        private static final Opening NONE = new Opening(List.of(), Set.of());
    }

    /** Orders and groups the changes. */
    public static ChangeScript of(Opening opening, List<ReversibleChange> changes, ForceLift lift) {
        List<List<ReversibleChange>> groups = new ArrayList<>();
        Phase last = null;
        for (ReversibleChange change : changes.stream()
                .sorted(Comparator.comparing(ReversibleChange::phase))
                .toList()) {
            boolean joins = last != null && joins(last, change.phase());
            if (!joins) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(change);
            last = change.phase();
        }
        List<ChangeSet> sets = new ArrayList<>();
        if (!opening.passages.isEmpty()
                && !groups.isEmpty()
                && groups.get(0).get(0).phase().isConcurrent()) {
            List<Passage> run = new ArrayList<>(List.of(settings(Phase.RELEASE)));
            run.addAll(lift.around(opening.passages, opening.reads));
            sets.add(new ChangeSet("check the database", true, run, List.of()));
        }
        Opening waiting = sets.isEmpty() ? opening : Opening.NONE;
        for (List<ReversibleChange> group : groups) {
            Phase phase = group.get(0).phase();
            if (phase == Phase.ADD_VALUE
                    && groups.size() > 1
                    && groups.get(1).get(0).phase().compareTo(Phase.CONSTRAIN) <= 0) {
                sets.add(changeSet(rehearsal(waiting), group, lift));
            } else {
                sets.add(changeSet(waiting, group, lift));
                waiting = Opening.NONE;
            }
        }
        return new ChangeScript(sets);
    }

    private static boolean joins(Phase last, Phase next) {
        return last == Phase.ADD_VALUE
                ? next == last
                : next.compareTo(Phase.CONSTRAIN) <= 0
                        || (last.compareTo(Phase.UNSCOPE) >= 0 && next.compareTo(Phase.RELINK) <= 0)
                        || (last == Phase.SECURE && next == last)
                        || last.compareTo(Phase.DROP) >= 0;
    }

    /** The opening must stop the file before its first change, and yet leave its findings to the next transaction. */
    private static Opening rehearsal(Opening opening) {
        List<Passage> passages = new ArrayList<>(opening.passages);
        passages.add(0, new Passage("", List.of("SAVEPOINT rehearsal")));
        passages.add(new Passage("", List.of("ROLLBACK TO SAVEPOINT rehearsal")));
        return new Opening(passages, opening.reads);
    }

    /** What a transaction that begins with this phase must not take from the session. */
    private static Passage settings(Phase phase) {
        if (phase.compareTo(Phase.CONSTRAIN) <= 0 || phase == Phase.RETIRE) {
            return new Passage("", List.of(LOCK_TIMEOUT, READ_COMMITTED, EVERY_ROW));
        }
        boolean validates = phase.compareTo(Phase.VALIDATE) >= 0 && phase.compareTo(Phase.REVALIDATE) <= 0;
        return new Passage("", validates ? List.of(LOCK_TIMEOUT, EVERY_ROW) : List.of(LOCK_TIMEOUT));
    }

    private static ChangeSet changeSet(Opening opening, List<ReversibleChange> group, ForceLift lift) {
        boolean transactional = !group.get(0).phase().isConcurrent();
        List<Passage> run = new ArrayList<>(opening.passages);
        List<Passage> undo = new ArrayList<>();
        Set<TableSpec.Name> reads = new HashSet<>(opening.reads);
        Set<TableSpec.Name> undoReads = new HashSet<>();
        List<String> misfits =
                group.stream().flatMap(change -> change.undoChecks().stream()).toList();
        List<String> discards =
                group.stream().flatMap(change -> change.undoDiscards().stream()).toList();
        List<String> guards =
                group.stream().flatMap(change -> change.undoGuards().stream()).toList();
        Passage settings = settings(group.get(group.size() - 1).phase());
        boolean several = group.size() > 1 || !opening.passages.isEmpty();
        for (ReversibleChange change : group) {
            reads.addAll(change.reads());
            undoReads.addAll(change.undoReads());
            run.add(new Passage(several ? change.comment() : "", change.sql()));
            undo.add(0, new Passage(group.size() > 1 ? "Undo: " + change.comment() : "", change.undo()));
        }
        undo.removeIf(passage -> passage.sql().isEmpty());
        if (transactional) {
            run = lift.around(run, reads);
            run.add(0, settings);
            undo = lift.around(undo, undoReads);
        }
        if (!discards.isEmpty()) {
            undo.add(
                    0,
                    new Passage(
                            "Under `rubric rollback`, keep data unless told otherwise",
                            List.of(DataChecks.discardBlock(discards, lift.from(undoReads)))));
        }
        if (!misfits.isEmpty()) {
            undo.add(
                    0,
                    new Passage(
                            "Stop if stored rows would not fit",
                            List.of(DataChecks.undoBlock(misfits, lift.from(undoReads)))));
        }
        if (!guards.isEmpty()) {
            undo.add(
                    0,
                    new Passage(
                            "Stop if this database has something in the way",
                            List.of(DataChecks.undoBlock(guards, Optional.empty()))));
        }
        if (transactional && !undo.isEmpty()) {
            undo.add(0, settings);
        }
        String comment =
                group.stream().map(ReversibleChange::comment).distinct().collect(Collectors.joining("; "));
        return new ChangeSet(comment, transactional, run, undo);
    }

    /** For {@code psql}. */
    public String sql() {
        StringJoiner text = new StringJoiner("\n");
        for (ChangeSet set : changeSets) {
            StringBuilder part = new StringBuilder();
            if (set.run.stream()
                    .noneMatch(passage -> !passage.remark.isEmpty() && set.comment.contains(passage.remark))) {
                part.append("-- ").append(TextEscapes.line(set.comment)).append('\n');
            }
            part.append(set.transactional ? "BEGIN;\n" : "");
            for (Passage passage : set.run) {
                part.append(passage.remark.isEmpty() ? "" : "-- " + TextEscapes.line(passage.remark) + "\n");
                passage.sql.forEach(sql -> part.append(TextEscapes.sql(sql)).append(";\n"));
            }
            text.add(part.append(set.transactional ? "COMMIT;\n" : ""));
        }
        return text.toString();
    }

    /** As a Liquibase changelog of this file name, which holds only letters, digits, dots and dashes. */
    public String xml(String fileName) {
        StringBuilder xml = new StringBuilder(HEAD + "\n                   logicalFilePath=\"" + fileName + "\">\n");
        int number = 0;
        for (ChangeSet set : changeSets) {
            xml.append("\n    <changeSet id=\"" + ++number + "\" author=\"" + AUTHOR + "\"")
                    .append(set.transactional ? ">\n" : " runInTransaction=\"false\">\n")
                    .append("        <comment>" + remark(set.comment) + "</comment>\n")
                    .append(xml(set.run).indent(8))
                    .append(
                            set.undo.isEmpty()
                                    ? "        <rollback/>\n"
                                    : "        <rollback>\n" + xml(set.undo).indent(12) + "        </rollback>\n")
                    .append("    </changeSet>\n");
        }
        return xml + END + "\n";
    }

    /** A master changelog that includes nothing yet. */
    public static String emptyMaster() {
        return HEAD + ">\n" + END + "\n";
    }

    private static String xml(List<Passage> passages) {
        StringBuilder xml = new StringBuilder();
        for (Passage passage : passages) {
            xml.append(
                    passage.remark.isEmpty()
                            ? ""
                            : "<!-- " + TextEscapes.line(passage.remark).replaceAll("-(?=-)", "- ") + " -->\n");
            for (String statement : passage.sql) {
                String sql = TextEscapes.forDriver(TextEscapes.sql(statement));
                String text = sql.contains("<") || sql.contains("&") || sql.contains("]]>")
                        ? "<![CDATA[" + sql.replace("]]>", "]]]]><![CDATA[>") + "]]>"
                        : sql;
                xml.append("<sql splitStatements=\"false\">")
                        .append(sql.contains("\n") ? "\n" + text.indent(4) : text)
                        .append("</sql>\n");
            }
        }
        return xml.toString();
    }

    private static String remark(String text) {
        return TextEscapes.line(text)
                .replace("${", "$ {")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
    }
}
