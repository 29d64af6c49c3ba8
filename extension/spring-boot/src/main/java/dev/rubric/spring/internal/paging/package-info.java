/** Spring Data's sorts as those of queries, for pages and repositories alike. */
@NullMarked
package dev.rubric.spring.internal.paging;

import org.jspecify.annotations.NullMarked;
