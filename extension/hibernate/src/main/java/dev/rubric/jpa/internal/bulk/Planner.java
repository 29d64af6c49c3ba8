package dev.rubric.jpa.internal.bulk;

import java.sql.SQLException;
import java.util.List;

/** Works out what a batch does, and locks the stored rows that it names. */
interface Planner {
    /**
     * Plans a batch.
     *
     * @param wary whether to ask the database beforehand which rows it would refuse
     */
    Plan plan(List<Row> rows, boolean wary) throws SQLException;
}
