package io.optimist.stm.internal.agent.classes;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.MethodNode;

/** A method or constructor of a loaded class. There is one instance per method. */
public final class MethodInfo {
  private final ClassInfo declaring;
  private final Outline.Member member;
  private final int index;

  MethodInfo(ClassInfo declaring, Outline.Member member, int index) {
    this.declaring = declaring;
    this.member = member;
    this.index = index;
  }

  /** A method's code, and the source file that its line numbers refer to. */
  public static final class Source {
    public final MethodNode code;
    public final @Nullable String file;

    /** The JSR 45 map that languages such as Kotlin give debuggers. */
    public final @Nullable String debugMap;

    Source(MethodNode code, @Nullable String file, @Nullable String debugMap) {
      this.code = code;
      this.file = file;
      this.debugMap = debugMap;
    }
  }

  public ClassInfo declaring() {
    return declaring;
  }

  public Outline.Member member() {
    return member;
  }

  /** Returns the method's place in {@link ClassInfo#methods}. */
  public int index() {
    return index;
  }

  public String name() {
    return member.name;
  }

  public String descriptor() {
    return member.descriptor;
  }

  /** Returns whether any of the given access flags is set. */
  public boolean is(int flags) {
    return member.is(flags);
  }

  public boolean isStatic() {
    return is(Opcodes.ACC_STATIC);
  }

  public boolean isConstructor() {
    return member.name.equals("<init>");
  }

  /** Returns whether every call that resolves to this method also runs it. */
  public boolean cannotBeOverridden() {
    return is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
        || (declaring.type().getModifiers() & Opcodes.ACC_FINAL) != 0;
  }

  /** Returns a new copy of the code, free of subroutines and frames, or null if there is none. */
  public @Nullable Source source() {
    ClassReader classFile = declaring.classFile();
    if (classFile == null || is(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) {
      return null;
    }
    Extractor extractor = new Extractor();
    classFile.accept(extractor, ClassReader.SKIP_FRAMES);
    return extractor.source;
  }

  @Override
  public String toString() {
    return declaring.type().getName() + "#" + member.name;
  }

  private final class Extractor extends ClassVisitor {
    private @Nullable String file;
    private @Nullable String debugMap;
    private @Nullable Source source;
    private boolean mayHaveSubroutines;

    Extractor() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visit(
        int version, int access, String name, String signature, String parent, String[] faces) {
      mayHaveSubroutines = (version & 0xFFFF) < Opcodes.V1_7;
    }

    @Override
    public void visitSource(String sourceFile, String debug) {
      file = sourceFile;
      debugMap = debug;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      if (!name.equals(member.name) || !descriptor.equals(member.descriptor)) {
        return null;
      }
      MethodNode code = new MethodNode(access, name, descriptor, null, null);
      source = new Source(code, file, debugMap);
      return new Guard(
          mayHaveSubroutines
              ? new JSRInlinerAdapter(code, access, name, descriptor, null, null)
              : code);
    }
  }
}
