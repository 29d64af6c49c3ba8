/** Records as XML. It knows nothing of the API, which calls it. */
@NullMarked
package dev.rubric.internal.xml;

import org.jspecify.annotations.NullMarked;
