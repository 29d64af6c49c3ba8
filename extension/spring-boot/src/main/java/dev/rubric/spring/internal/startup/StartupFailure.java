package dev.rubric.spring.internal.startup;

/** Why the application must not start, and what to do about it. */
public final class StartupFailure extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private final String description;
    private final String action;

    public StartupFailure(String description, String action) {
        super(description + "\n" + action);
        this.description = description;
        this.action = action;
    }

    String description() {
        return description;
    }

    String action() {
        return action;
    }
}
