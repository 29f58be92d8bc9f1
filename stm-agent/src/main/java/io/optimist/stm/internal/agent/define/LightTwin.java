package io.optimist.stm.internal.agent.define;

import io.optimist.stm.internal.agent.bytecode.UntwinnableException;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.twin.Draft;
import io.optimist.stm.internal.agent.twin.LightRewriter;
import io.optimist.stm.internal.agent.twin.Site;
import io.optimist.stm.internal.jdk.Classes;
import io.optimist.stm.internal.jdk.Memory;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;

/**
 * A light twin that has been defined. Its class is a hidden nestmate of the original's, since its
 * frames are in no exception that the program gets to see.
 */
public final class LightTwin {
  /** What the JVM looks up through the twin's loader when it links a site. */
  private static final List<Class<?>> FOR_LINKING =
      List.of(
          Object.class, String.class, Class.class, Lookup.class, MethodType.class, CallSite.class);

  private static final int SURELY_FITS = 500;

  private final MethodInfo method;
  private final List<Site> sites;
  private final MethodHandle handle;
  private final boolean returnsFresh;
  private @Nullable CallPath path;

  private LightTwin(Draft draft, Class<?> type) {
    method = draft.method;
    sites = draft.sites;
    returnsFresh = draft.returnsFresh;
    handle = Twin.find(type, draft.code.name, Twin.typeOf(draft.code.desc));
    Memory.putReference(type, Twin.offsetOfField(type), this);
  }

  /** Returns the light twin that the given generated class holds. */
  public static LightTwin in(Class<?> type) {
    return (LightTwin) Objects.requireNonNull(Memory.getReference(type, Twin.offsetOfField(type)));
  }

  static LightTwin define(MethodInfo method, int freshArguments) throws UntwinnableException {
    MethodInfo.Source source = LightRewriter.suits(method) ? method.source() : null;
    // A method that the tracked engine refuses for its size must not run in the other phase.
    if (source == null
        || (source.code.instructions.size() > SURELY_FITS && Twins.of(method) == null)) {
      throw new UntwinnableException("only the tracked engine can run it");
    }
    Draft draft = LightRewriter.rewrite(method, source.code, freshArguments);
    String name = TwinClass.newName(method);
    ClassWriter writer = TwinClass.newWriter(name, source.file, null);
    for (Class<?> needed : FOR_LINKING) {
      writer.newClass(Type.getInternalName(needed));
    }
    draft.code.accept(writer);
    byte[] bytes = TwinClass.toBytes(name, writer);
    if (bytes == null) {
      throw new UntwinnableException(TwinClass.TOO_LARGE);
    }
    return new LightTwin(draft, Classes.defineNestmate(draft.host, bytes));
  }

  public MethodInfo method() {
    return method;
  }

  public @Nullable CallPath path() {
    return path;
  }

  /** Only the first counts, since the twin's own sites are linked as it first runs. */
  public void reachedBy(@Nullable CallPath sites) {
    path = path == null ? sites : path;
  }

  public Site site(int index) {
    return sites.get(index);
  }

  public boolean returnsFresh() {
    return returnsFresh;
  }

  public MethodHandle handle() {
    return handle;
  }
}
