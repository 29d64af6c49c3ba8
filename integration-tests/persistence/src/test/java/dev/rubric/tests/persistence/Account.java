package dev.rubric.tests.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** An application's own entity. */
@Entity
@Table(name = "accounts")
public class Account {
    @Id
    Long id;

    String login;

    protected Account() {}

    Account(long id, String login) {
        this.id = id;
        this.login = login;
    }

    public String getLogin() {
        return login;
    }
}
