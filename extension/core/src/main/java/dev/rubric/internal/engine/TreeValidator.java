package dev.rubric.internal.engine;

import dev.rubric.internal.message.FieldError;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** Validates a record and the children that it was given. A child that has its generated key is a patch. */
record TreeValidator(BiFunction<ArrayRecord, Boolean, CompletableFuture<ArrayRecord>> one) {
    static final TreeValidator NOW = new TreeValidator(
            (record, partial) -> CompletableFuture.completedFuture(RecordValidator.validate(record, partial)));
    static final TreeValidator WITH_ASYNC_RULES = new TreeValidator(RecordValidator::validateAsync);

    CompletableFuture<ArrayRecord> validate(ArrayRecord record, boolean partial) {
        CompletableFuture<ArrayRecord> checked = one.apply(record, partial);
        return record.children().isEmpty() ? checked : checked.thenCompose(this::withChildren);
    }

    /** For a record whose own fields have been judged. */
    CompletableFuture<ArrayRecord> withChildren(ArrayRecord parent) {
        List<List<CompletableFuture<ArrayRecord>>> answers = parent.children().stream()
                .map(children -> children.records().stream().map(this::child).toList())
                .toList();
        return CompletableFuture.allOf(answers.stream().flatMap(List::stream).toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> judged(parent, answers));
    }

    private CompletableFuture<ArrayRecord> child(ArrayRecord child) {
        return child.isValid() && child.isStored() && !child.schema().isAsync()
                ? CompletableFuture.completedFuture(child)
                : validate(child, child.isPartial() || (!child.isStored() && child.hasGeneratedKey()))
                        .thenApply(checked -> checked.withAddedErrorsOf(child));
    }

    private static ArrayRecord judged(ArrayRecord parent, List<List<CompletableFuture<ArrayRecord>>> answers) {
        List<FieldError> errors = new ArrayList<>();
        List<Children> all = new ArrayList<>();
        for (Children children : parent.children()) {
            List<ArrayRecord> records = answers.get(all.size()).stream()
                    .map(CompletableFuture::join)
                    .toList();
            errors.addAll(children.refusals(parent.schema()));
            for (int place = 0; place < records.size() && errors.size() < CompiledValue.MOST_ERRORS; place++) {
                for (FieldError error : records.get(place).fieldErrors()) {
                    errors.add(children.placed(parent.schema(), place, error));
                }
            }
            all.add(children.with(records));
        }
        return parent.with(parent.slots().with(all), parent.verdict().showing(errors));
    }
}
