/** A small shop: customers, products and orders from schemas, beside one ordinary entity. */
@NullMarked
package dev.rubric.examples.shop;

import org.jspecify.annotations.NullMarked;
