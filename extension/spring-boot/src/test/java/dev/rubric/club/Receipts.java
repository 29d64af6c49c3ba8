package dev.rubric.club;

import org.springframework.data.jpa.repository.JpaRepository;

interface Receipts extends JpaRepository<Receipt, Long> {}
