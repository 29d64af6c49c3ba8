package dev.rubric.files;

import java.util.Locale;
import java.util.Optional;

/** The kinds of file that are read and written. */
public enum FileFormat {
    CSV,
    TSV,
    /** One array of objects. */
    JSON,
    /** An object on each line. */
    JSONL,
    XLSX;

    /** The format that a file name's extension stands for. */
    public static Optional<FileFormat> ofFileName(String name) {
        return Optional.ofNullable(
                switch (name.substring(Math.max(0, name.lastIndexOf('.'))).toLowerCase(Locale.ROOT)) {
                    case ".csv" -> CSV;
                    case ".tsv", ".tab" -> TSV;
                    case ".json" -> JSON;
                    case ".jsonl", ".ndjson" -> JSONL;
                    case ".xlsx" -> XLSX;
                    default -> null;
                });
    }
}
