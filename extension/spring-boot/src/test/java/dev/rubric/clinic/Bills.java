package dev.rubric.clinic;

import org.springframework.data.jpa.repository.JpaRepository;

interface Bills extends JpaRepository<Bill, Long> {}
