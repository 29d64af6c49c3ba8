package dev.rubric.files.internal.input;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What {@code ReadOptions} has settled. What is null is to be found from the file. */
public record ReadSettings(
        @Nullable Charset charset,
        @Nullable Character delimiter,
        @Nullable Character decimalMark,
        @Nullable PartOrder dateOrder,
        @Nullable Integer firstYear,
        @Nullable String sheet,
        long maxUnpackedBytes,
        boolean partial,
        boolean fromRequest) {}
