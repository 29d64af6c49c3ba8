package dev.rubric.tests.repositories;

import dev.rubric.spring.data.Query;
import dev.rubric.spring.data.RubricRepository;
import dev.rubric.tests.repositories.model.Notice;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;

interface Notices extends RubricRepository<Notice, String> {
    List<Notice> findByTextContaining(String text);

    long deleteByTextContaining(String text);

    @Query("select n from Notice n where n.text is not null")
    Page<Notice> written(Pageable pageable);

    @Query("it.text is not null")
    long countWritten();
}
