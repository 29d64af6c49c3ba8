package dev.rubric.spring.test;

/** The database of one application context, and how to log in to it. */
record ContextDatabase(String name, String url, String user, String password) {
    static final String DRIVER = "org.postgresql.Driver";

    @Override
    public String toString() {
        return url;
    }
}
