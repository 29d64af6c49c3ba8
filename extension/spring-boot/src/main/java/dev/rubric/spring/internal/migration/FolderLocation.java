package dev.rubric.spring.internal.migration;

/** A folder that a property names: on the class path, unless it begins with {@code file:}. */
record FolderLocation(String path, boolean onClasspath) {
    static FolderLocation of(String setting) {
        return setting.startsWith("file:")
                ? new FolderLocation(setting.substring("file:".length()), false)
                : new FolderLocation(
                        setting.replaceFirst("^(classpath\\*?:)?/*", "").replaceFirst("/+$", ""), true);
    }
}
