package dev.rubric.jpa;

import java.util.ServiceLoader;

/** Looked up once, since {@code Records.of} may be called for every request. */
final class InstalledProvider {
    static final Records.Provider VALUE = ServiceLoader.load(Records.Provider.class, Records.class.getClassLoader())
            .findFirst()
            .orElseThrow(() -> new IllegalStateException(
                    "rubric-hibernate lacks its META-INF/services files; keep them when you repackage it"));

    private InstalledProvider() {}
}
