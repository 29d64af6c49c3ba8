package dev.rubric.cli.frame;

/** How a command ended. Scripts depend on the numbers. */
public enum ExitStatus {
    DONE(0),
    /** Invalid rows, a gate or a failed precondition. */
    REFUSED(1),
    /** A wrong call or declaration. */
    WRONG_CALL(2),
    /** The database or a file failed. */
    FAILED(3);

    private final int status;

    ExitStatus(int status) {
        this.status = status;
    }

    public int status() {
        return status;
    }
}
