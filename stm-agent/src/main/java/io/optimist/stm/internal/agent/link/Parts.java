package io.optimist.stm.internal.agent.link;

import io.optimist.stm.internal.agent.catalogue.Catalogue;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import io.optimist.stm.internal.agent.model.OwnObjects;
import io.optimist.stm.internal.runtime.attempt.Transaction;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/**
 * Has a call on an iterator of the JDK's concurrent collections count as one on the collection. In
 * a linked queue the two may write to different nodes, and to undo one while the other stays would
 * break the links.
 */
final class Parts {
  private Parts() {}

  static MethodHandle onBehalfOfWhole(Class<?> caller, MethodInfo method, MethodHandle target) {
    Class<?> type = method.declaring().type();
    if (method.isStatic()
        || type.getName().indexOf('$') < 0
        || !method.declaring().isPlatform()
        || Catalogue.ownerOf(type) != Owner.LIBRARY
        || Catalogue.ownerOf(caller) == Owner.LIBRARY
        || !OwnObjects.isPart(type)) {
      return target;
    }
    MethodHandle enter =
        Handles.findStatic(
            Boundaries.class, "enterLibrary", void.class, Object.class, Transaction.class);
    MethodHandle whole =
        Handles.findStatic(OwnObjects.class, "wholeOf", Object.class, Object.class);
    return Handles.between(
        MethodHandles.filterArguments(enter, 0, whole),
        target,
        Handles.findStatic(Boundaries.class, "leaveLibrary", void.class, Transaction.class));
  }
}
