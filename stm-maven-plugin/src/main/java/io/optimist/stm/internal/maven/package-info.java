/**
 * The goals of the Maven plugin. Their names and parameters are public, and the classes are not.
 */
@NullMarked
package io.optimist.stm.internal.maven;

import org.jspecify.annotations.NullMarked;
