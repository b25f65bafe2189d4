/**
 * The rigorous search for all solutions. Each of its packages uses only those before it: {@code
 * conditions}, {@code assumptions}, {@code contraction}, {@code existence}, {@code local}, {@code
 * tree}, {@code results} and {@code affine}.
 */
@Internal
package dev.gapzero.method.enumeration;

import dev.gapzero.base.Internal;
