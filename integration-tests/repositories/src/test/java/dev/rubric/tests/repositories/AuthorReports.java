package dev.rubric.tests.repositories;

interface AuthorReports {
    String headline();
}
