package io.optimist.stm;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Tells the checker that findings here are intended. It changes nothing at run time.
 *
 * <p>On a method or a constructor it covers the body, its lambdas and what it calls. On a class it
 * covers all the code inside, and on a field every use of the field or of the collection in it.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.FIELD})
public @interface SuppressFindings {
  /** The names of the rules, such as {@code "runs-alone"}. */
  String[] value();
}
