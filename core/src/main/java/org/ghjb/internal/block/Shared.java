package org.ghjb.internal.block;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a final field that the C twin needs too. {@link Layout} says under which name it arrives there. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Shared {
    /** What it means, for the readers of both twins. */
    String value() default "";
}
