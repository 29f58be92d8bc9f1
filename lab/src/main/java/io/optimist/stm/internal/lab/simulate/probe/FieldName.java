package io.optimist.stm.internal.lab.simulate.probe;

import java.io.Serializable;

/** A field of the runtime, by the binary name of the class that declares it. */
public record FieldName(String owner, String name, boolean isStatic) implements Serializable {}
