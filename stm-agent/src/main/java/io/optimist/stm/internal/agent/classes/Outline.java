package io.optimist.stm.internal.agent.classes;

import io.optimist.stm.internal.agent.config.Markers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The members of a class file, in its order, with what the annotations and patterns say of each.
 */
public final class Outline {
  public final List<Member> fields = new ArrayList<>();
  public final List<Member> methods = new ArrayList<>();

  /** One field or method. */
  public static final class Member {
    public final String name;
    public final String descriptor;
    public final int access;
    private boolean untracked;
    private boolean atomic;
    private boolean strict;
    private boolean irrevocable;
    private boolean callerSensitive;

    Member(String name, String descriptor, int access) {
      this.name = name;
      this.descriptor = descriptor;
      this.access = access;
    }

    /** Returns whether any of the given access flags is set. */
    public boolean is(int flags) {
      return (access & flags) != 0;
    }

    /** Returns a name for the method's entry site, which holds if a redefinition moves it. */
    public String siteName() {
      return name + descriptor.replace('/', '|').replace(';', ',').replace('[', '{');
    }

    public boolean isUntracked() {
      return untracked;
    }

    /** A bridge carries a copy of its target's annotations, and merely calls it. */
    public boolean isAtomic() {
      return atomic && !untracked && !is(Opcodes.ACC_BRIDGE);
    }

    /** Returns whether this is a method of the JDK that may ask which class called it. */
    public boolean isCallerSensitive() {
      return callerSensitive;
    }

    public boolean isStrict() {
      return strict;
    }

    public boolean isIrrevocable() {
      return irrevocable;
    }
  }

  Outline() {}

  /**
   * Reads the members.
   *
   * @param mayBeAtomic false for a class that is never woven, which no atomic pattern may claim
   */
  public static Outline of(ClassReader reader, Markers markers, boolean mayBeAtomic) {
    Outline outline = new Outline();
    reader.accept(
        outline.new Reader(reader.getClassName().replace('/', '.'), markers, mayBeAtomic),
        ClassReader.SKIP_CODE);
    return outline;
  }

  private final class Reader extends ClassVisitor {
    private final String className;
    private final Markers markers;
    private final boolean mayBeAtomic;
    private boolean untrackedClass;

    Reader(String className, Markers markers, boolean mayBeAtomic) {
      super(Opcodes.ASM9);
      this.className = className;
      this.markers = markers;
      this.mayBeAtomic = mayBeAtomic;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
      untrackedClass |= descriptor.equals(Markers.UNTRACKED);
      return null;
    }

    @Override
    public FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      Member field = add(fields, name, descriptor, access);
      return new FieldVisitor(api) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          field.untracked |= annotation.equals(Markers.UNTRACKED);
          return null;
        }
      };
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      Member method = add(methods, name, descriptor, access);
      if (!mayBeAtomic) {
        return new PlatformMethod(method);
      }
      method.atomic =
          !name.startsWith("<")
              && !method.is(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_SYNTHETIC)
              && markers.isAtomicByPattern(className, name);
      return new MethodVisitor(api) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          method.untracked |= annotation.equals(Markers.UNTRACKED);
          method.atomic |= markers.atomicAnnotations().contains(annotation);
          return annotation.equals(Markers.ATOMIC) ? new AtomicOptions(method) : null;
        }
      };
    }

    private Member add(List<Member> members, String name, String descriptor, int access) {
      Member member = new Member(name, descriptor, access);
      // JaCoCo's members hold its probes, which are no part of the program's state.
      member.untracked =
          markers.isUntrackedByPattern(className, name)
              || untrackedClass
              || name.startsWith("$jacoco");
      members.add(member);
      return member;
    }
  }

  private static final class PlatformMethod extends MethodVisitor {
    private final Member method;

    PlatformMethod(Member method) {
      super(Opcodes.ASM9);
      this.method = method;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
      method.callerSensitive |= annotation.equals("Ljdk/internal/reflect/CallerSensitive;");
      return null;
    }
  }

  private static final class AtomicOptions extends AnnotationVisitor {
    private final Member method;

    AtomicOptions(Member method) {
      super(Opcodes.ASM9);
      this.method = method;
    }

    @Override
    public void visit(String name, Object value) {
      method.strict |= name.equals("strict") && value.equals(true);
      method.irrevocable |= name.equals("irrevocable") && value.equals(true);
    }
  }
}
