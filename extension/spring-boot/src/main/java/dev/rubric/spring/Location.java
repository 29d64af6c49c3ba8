package dev.rubric.spring;

/** A folder that a property names: on the class path, unless it begins with {@code file:}. */
record Location(String path, boolean onClasspath) {
    static Location of(String setting) {
        return setting.startsWith("file:")
                ? new Location(setting.substring("file:".length()), false)
                : new Location(setting.replaceFirst("^(classpath\\*?:)?/*", "").replaceFirst("/+$", ""), true);
    }
}
