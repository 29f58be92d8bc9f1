package io.optimist.stm.internal.agent.config;

import io.optimist.stm.internal.policy.BuiltInPolicies;
import io.optimist.stm.spi.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Finds a policy: a built-in one, a service on the class path, or a class there, by its name. */
public final class Policies {
  private Policies() {}

  /** Returns the named policy, or the default for an empty name. */
  public static Policy named(String name) {
    List<String> known = new ArrayList<>(BuiltInPolicies.names());
    Policy builtIn =
        BuiltInPolicies.create(name.isEmpty() ? known.get(0) : name.toLowerCase(Locale.ROOT));
    if (builtIn != null) {
      return builtIn;
    }
    try {
      for (Policy policy : ServiceLoader.load(Policy.class, ClassLoader.getSystemClassLoader())) {
        if (name.equalsIgnoreCase(policy.name())) {
          return policy;
        }
        known.add(policy.name());
      }
    } catch (ServiceConfigurationError e) {
      throw new BadSettingException(
          "a policy on the class path cannot be loaded: " + e.getMessage());
    }
    Policy byClass = ofClass(name);
    if (byClass == null) {
      throw new BadSettingException(
          "unknown policy '" + name + "'. The policies are " + String.join(", ", known));
    }
    return byClass;
  }

  /** A user's policy may have taken the name of a built-in one. */
  public static boolean isBuiltIn(Policy policy) {
    Policy namesake = BuiltInPolicies.create(policy.name());
    return namesake != null && namesake.getClass() == policy.getClass();
  }

  private static @Nullable Policy ofClass(String name) {
    try {
      return Class.forName(name, false, ClassLoader.getSystemClassLoader())
          .asSubclass(Policy.class)
          .getConstructor()
          .newInstance();
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      return null;
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new BadSettingException(
          "the class "
              + name
              + " is no usable policy. It must extend "
              + Policy.class.getName()
              + " and have a public constructor without parameters. Found: "
              + (e.getCause() == null ? e : e.getCause()));
    }
  }
}
