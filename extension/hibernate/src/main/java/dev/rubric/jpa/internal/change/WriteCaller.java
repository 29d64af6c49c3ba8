package dev.rubric.jpa.internal.change;

/** On whose behalf a write is made. */
public record WriteCaller(TenantScope scope, Authorship authorship) {}
