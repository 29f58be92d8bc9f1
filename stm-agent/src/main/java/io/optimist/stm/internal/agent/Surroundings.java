package io.optimist.stm.internal.agent;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.Mockito;
import io.optimist.stm.internal.agent.classes.Redefinitions;
import io.optimist.stm.internal.agent.link.EntrySite;
import io.optimist.stm.internal.jdk.Access;
import io.optimist.stm.internal.jdk.Classes;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Watches classes being loaded for what the agent has to adapt to: named modules, Mockito, and a
 * debugger's new code. It changes none of them, and comes before the weaver.
 */
final class Surroundings implements ClassFileTransformer {
  private final Set<ModuleLayer> layersSeen = Collections.newSetFromMap(new WeakHashMap<>());

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (loader == null && Mockito.DISPATCHER.equals(name)) {
      Mockito.arrive();
      EntrySite.retireTwins(); // The sites linked so far ask Mockito nothing.
    } else if (redefined != null && !ClassFiles.isPlatform(loader)) {
      Redefinitions.of(redefined).offer(bytes);
      EntrySite.retireTwins();
    } else if (module.isNamed() && !ClassFiles.isPlatform(loader)) {
      Classes.letReadRuntime(module);
      if (module.getLayer() != null) {
        admit(module.getLayer());
      }
    }
    return null;
  }

  private synchronized void admit(ModuleLayer layer) {
    if (layersSeen.add(layer)) {
      Access.overrideModulesOf(layer);
      for (ModuleLayer parent : layer.parents()) {
        admit(parent);
      }
    }
  }
}
