package dev.rubric.tests.repositories;

import dev.rubric.jpa.Records;
import dev.rubric.tests.repositories.model.Author;

/** Spring Data finds a fragment by this name. */
class AuthorReportsImpl implements AuthorReports {
    private final Records records;

    AuthorReportsImpl(Records records) {
        this.records = records;
    }

    @Override
    public String headline() {
        return Author.store(records).count() + " authors";
    }
}
