package io.optimist.stm.internal.agent.classes;

import io.optimist.stm.internal.barrier.FieldNames;
import io.optimist.stm.internal.barrier.Fields;
import io.optimist.stm.internal.jdk.Memory;
import io.optimist.stm.internal.jdk.Symbols;
import io.optimist.stm.internal.runtime.scope.ApplicationFields;
import io.optimist.stm.internal.runtime.scope.ViewFields;
import io.optimist.stm.internal.runtime.setup.Setup;
import io.optimist.stm.internal.runtime.word.Shape;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.objectweb.asm.Opcodes;

/** A field of a loaded class. There is one instance per field. */
public final class FieldInfo {
  private static final AtomicInteger LAST_NUMBER = new AtomicInteger();

  private final ClassInfo declaring;
  private final Outline.Member member;
  private int number;
  private long offset;

  FieldInfo(ClassInfo declaring, Outline.Member member) {
    this.declaring = declaring;
    this.member = member;
  }

  /** Returns the {@link Memory} kind of a value with this descriptor. */
  public static int kindOf(String descriptor) {
    return switch (descriptor.charAt(0)) {
      case 'Z', 'B' -> Memory.BYTE;
      case 'C' -> Memory.CHAR;
      case 'S' -> Memory.SHORT;
      case 'I' -> Memory.INT;
      case 'F' -> Memory.FLOAT;
      case 'J' -> Memory.LONG;
      case 'D' -> Memory.DOUBLE;
      default -> Memory.REFERENCE;
    };
  }

  public ClassInfo declaring() {
    return declaring;
  }

  Outline.Member member() {
    return member;
  }

  public String name() {
    return member.name;
  }

  public String descriptor() {
    return member.descriptor;
  }

  public int kind() {
    return kindOf(member.descriptor);
  }

  public boolean isStatic() {
    return member.is(Opcodes.ACC_STATIC);
  }

  public boolean isPrivate() {
    return member.is(Opcodes.ACC_PRIVATE);
  }

  public boolean isFinal() {
    return member.is(Opcodes.ACC_FINAL);
  }

  public boolean isVolatile() {
    return member.is(Opcodes.ACC_VOLATILE);
  }

  public boolean isUntracked() {
    return member.isUntracked();
  }

  public synchronized long offset() {
    if (offset == 0) {
      offset =
          Symbols.fieldOffset(
              declaring.type(),
              member.name,
              member.descriptor,
              isStatic(),
              declaring.hasNamesake(this));
    }
    return offset;
  }

  /** Returns what an access with no barrier takes in place of the offset. */
  public long place() {
    return Fields.place(offset(), shape());
  }

  /** Returns the field's {@link Shape}. */
  public synchronized int shape() {
    if (number == 0) {
      number = LAST_NUMBER.incrementAndGet();
      if (number <= Shape.LAST_FIELD && Owner.of(declaring.type()) == Owner.APPLICATION) {
        ApplicationFields.add(number);
      }
      if (number <= Shape.LAST_FIELD && holdsView()) {
        ViewFields.add(number);
      }
      if (!isStatic() && number > 0 && number <= Shape.LAST_FIELD) {
        FieldNames.record(number, member.name);
      }
      if (Setup.OBSERVED) {
        Setup.OBSERVER.fieldNumbered(number, toString());
      }
    }
    int scheme = isStatic() ? Shape.STATIC : declaring.hasWord() ? Shape.EMBEDDED : Shape.HASHED;
    return Shape.of(kind(), scheme, number > 0 && number <= Shape.LAST_FIELD ? number : 0);
  }

  @Override
  public String toString() {
    return declaring.type().getName() + "." + member.name;
  }

  private boolean holdsView() {
    String type = member.descriptor;
    return declaring.isPlatform()
        && Map.class.isAssignableFrom(declaring.type())
        && member.is(Opcodes.ACC_TRANSIENT)
        && (type.endsWith("Set;")
            || type.endsWith("View;")
            || type.endsWith("/Collection;")
            || type.endsWith("/NavigableMap;"));
  }
}
