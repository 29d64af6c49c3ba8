package dev.rubric.portal;

import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface Memos extends JpaRepository<Memo, Long> {
    /** Spring Data checks this in a session at the start. */
    @Query("select count(m) from Memo m")
    long total();
}
