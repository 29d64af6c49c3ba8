package dev.rubric.orchard;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** An application as a user would write it, whose components a slice must choose among. */
@SpringBootApplication
class Orchard {}
