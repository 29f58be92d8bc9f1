package io.optimist.stm.internal.agent.catalogue;

import io.optimist.stm.internal.agent.classes.ClassFiles;
import io.optimist.stm.internal.agent.classes.ClassInfo;
import io.optimist.stm.internal.agent.classes.FieldInfo;
import io.optimist.stm.internal.agent.classes.Members;
import io.optimist.stm.internal.agent.classes.MethodInfo;
import io.optimist.stm.internal.agent.classes.Owner;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Says how each method and field is treated. For the JDK that is written in {@code catalogue.txt}.
 */
public final class Catalogue {
  private static final String MODELS = "io/optimist/stm/internal/agent/model/";
  private static final List<Rule> RULES = Rule.readAll();

  private static final RulesOfClass RULES_OF = new RulesOfClass(false);
  private static final RulesOfClass TRAITS_OF = new RulesOfClass(true);

  private Catalogue() {}

  /** Returns the treatment, which is never {@code VALUE} or {@code LIBRARY}. */
  public static Treatment treatment(MethodInfo method) {
    if (method.member().isUntracked()) {
      return Treatment.HARMLESS;
    }
    Treatment treatment = listed(method);
    if (treatment == Treatment.LIBRARY
        || (dependsOnReceiver(treatment) && (method.isStatic() || method.isConstructor()))) {
      treatment = Treatment.TRACKED;
    } else if (treatment == Treatment.VALUE) {
      List<Integer> doubtful = doubtfulSlots(method);
      treatment = doubtful != null && doubtful.isEmpty() ? Treatment.HARMLESS : Treatment.TRACKED;
    }
    return treatment == Treatment.TRACKED && method.is(Opcodes.ACC_NATIVE)
        ? Treatment.OPAQUE
        : treatment;
  }

  /** Returns whether a rule covers the methods of this name, whatever their descriptors. */
  public static boolean lists(Class<?> type, String method) {
    for (Rule rule : RULES_OF.get(type)) {
      if (rule.coversMethod(method, "")) {
        return true;
      }
    }
    return false;
  }

  public static boolean has(MethodInfo method, Trait trait) {
    for (Rule rule : TRAITS_OF.get(method.declaring().type())) {
      if (rule.trait == trait && rule.coversMethod(method.name(), method.descriptor())) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a rule gives the trait to the class as a whole. */
  public static boolean has(Class<?> type, Trait trait) {
    for (Rule rule : TRAITS_OF.get(type)) {
      if (rule.trait == trait && rule.coversWholeClass()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a harmless method may be called by a light twin. */
  public static boolean isContained(MethodInfo method) {
    return has(method, Trait.CONTAINED) && !has(method, Trait.UNCONTAINED);
  }

  /** Returns whether a contained method may call a service provider of the program's. */
  public static boolean mayAskProvider(MethodInfo method) {
    return has(method, Trait.ASKS_PROVIDERS)
        || (has(method, Trait.ASKS_LOCALE_PROVIDERS)
            && System.getProperty("java.locale.providers", "")
                .toUpperCase(Locale.ROOT)
                .contains("SPI"));
  }

  /** Returns whose code the class is. */
  public static Owner ownerOf(Class<?> type) {
    return isLibrary(type) ? Owner.LIBRARY : Owner.of(type);
  }

  /** Returns the class that holds the stand-in of a method treated as a model. */
  public static Class<?> modelClass(MethodInfo method) {
    Rule rule = rule(method);
    return Members.load(Catalogue.class, MODELS + (rule == null ? "" : rule.modelClass));
  }

  /**
   * Returns the local variables of a tracked method that hold its doubtful arguments, if it is
   * harmless whenever those are immutable. Otherwise the list is empty.
   */
  public static List<Integer> slotsThatDecideHarm(MethodInfo method) {
    List<Integer> slots =
        listed(method) == Treatment.VALUE && !method.isConstructor() ? doubtfulSlots(method) : null;
    return slots == null ? List.of() : slots;
  }

  /**
   * The fields of immutable objects and of {@code Throwable} are caches, or written as they are.
   */
  public static boolean isTracked(FieldInfo field) {
    Class<?> declaring = field.declaring().type();
    return !field.isUntracked() && declaring != Throwable.class && !isValueClass(declaring);
  }

  /**
   * Returns whether code outside transactions may act on a write to the field at once. The JDK's
   * static fields are its caches, which every thread uses.
   */
  public static boolean publishes(FieldInfo field) {
    return field.isVolatile() || (field.isStatic() && isLibrary(field.declaring().type()));
  }

  /** Returns whether no instance of exactly this class can change or call the user's code. */
  public static boolean isValueClass(Class<?> type) {
    return treatmentOfWhole(type) == Treatment.VALUE;
  }

  /** Returns whether this is the one value class with parts that the user can supply. */
  public static boolean mayHoldUserCode(Class<?> type) {
    return type.getName().equals("java.time.format.DateTimeFormatter"); // Without loading it.
  }

  /** Returns whether all methods of the class are tracked on objects that a transaction made. */
  public static boolean isTrackedIfNew(Class<?> type) {
    return treatmentOfWhole(type) == Treatment.TRACKED_IF_NEW;
  }

  private static boolean dependsOnReceiver(Treatment treatment) {
    return treatment == Treatment.HARMLESS_IF_NEW
        || treatment == Treatment.TRACKED_IF_NEW
        || treatment == Treatment.TRACKED_IF_PRIVATE
        || treatment == Treatment.HARMLESS_IF_SHARED
        || treatment == Treatment.HARMLESS_IF_LOCAL
        || treatment == Treatment.TRACKED_ON_HEAP;
  }

  private static boolean isLibrary(Class<?> type) {
    Treatment treatment = treatmentOfWhole(type);
    return (treatment == Treatment.LIBRARY || treatment == Treatment.TRACKED_IF_PRIVATE)
        && !Throwable.class.isAssignableFrom(type);
  }

  private static Treatment treatmentOfWhole(Class<?> type) {
    for (Rule rule : RULES_OF.get(type)) {
      if (rule.coversWholeClass()) {
        return rule.treatment;
      }
    }
    return Treatment.OPAQUE;
  }

  private static Treatment listed(MethodInfo method) {
    ClassInfo declaring = method.declaring();
    if (!declaring.isPlatform()) {
      return Treatment.TRACKED;
    }
    Rule rule = rule(method);
    if (Throwable.class.isAssignableFrom(declaring.type())
        && (rule == null || rule.coversWholeClass())) {
      return method.isConstructor() ? Treatment.VALUE : Treatment.TRACKED;
    }
    return rule == null ? Treatment.OPAQUE : rule.treatment;
  }

  private static @Nullable Rule rule(MethodInfo method) {
    for (Rule rule : RULES_OF.get(method.declaring().type())) {
      if (rule.coversMethod(method.name(), method.descriptor())) {
        return rule;
      }
    }
    return null;
  }

  /**
   * Returns the arguments that may be mutable, or null if no arguments make the method harmless.
   */
  private static @Nullable List<Integer> doubtfulSlots(MethodInfo method) {
    Class<?> host = method.declaring().type();
    Type result = Type.getReturnType(method.descriptor());
    // A public method returns a new array. Any other object that it makes might change later.
    boolean newArray = result.getSort() == Type.ARRAY && method.is(Opcodes.ACC_PUBLIC);
    if (result.getSort() >= Type.ARRAY && !newArray && valueClass(host, result) == null) {
      return null;
    }
    List<Integer> slots = new ArrayList<>();
    int slot = method.isStatic() ? 0 : 1;
    if (!method.isStatic() && !method.isConstructor() && isOpen(host)) {
      slots.add(0);
    }
    for (Type parameter : Type.getArgumentTypes(method.descriptor())) {
      if (parameter.getSort() == Type.ARRAY && parameter.getElementType().getSort() < Type.ARRAY) {
        return null;
      }
      if (parameter.getSort() >= Type.ARRAY) {
        Class<?> type = valueClass(host, parameter);
        if (type == null || isOpen(type)) {
          slots.add(slot);
        }
      }
      slot += parameter.getSize();
    }
    return slots;
  }

  /** Returns whether an instance of the type may have state and code of the user's. */
  private static boolean isOpen(Class<?> type) {
    int modifiers = type.getModifiers();
    return (Modifier.isPublic(modifiers) && !Modifier.isFinal(modifiers) && !type.isEnum())
        || mayHoldUserCode(type);
  }

  private static @Nullable Class<?> valueClass(Class<?> host, Type type) {
    Class<?> loaded =
        type.getSort() == Type.OBJECT ? Members.tryLoad(host, type.getInternalName()) : null;
    return loaded != null && isValueClass(loaded) ? loaded : null;
  }

  private static final class RulesOfClass extends ClassValue<List<Rule>> {
    private final boolean traits;

    RulesOfClass(boolean traits) {
      this.traits = traits;
    }

    @Override
    protected List<Rule> computeValue(Class<?> type) {
      List<Rule> rules = new ArrayList<>();
      if (ClassFiles.isPlatform(type.getClassLoader())) {
        for (Rule rule : Rule.covering(type.getName(), RULES)) {
          if ((rule.trait != null) == traits) {
            rules.add(rule);
          }
        }
      }
      return rules;
    }
  }
}
