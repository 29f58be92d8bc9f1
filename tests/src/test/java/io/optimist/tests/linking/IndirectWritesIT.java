package io.optimist.tests.linking;

import static io.optimist.tests.harness.Transactions.atomically;
import static io.optimist.tests.harness.Transactions.commit;
import static io.optimist.tests.harness.Transactions.seenBeforeRollback;
import static java.lang.invoke.MethodType.methodType;
import static org.assertj.core.api.Assertions.assertThat;

import io.optimist.stm.Atomic;
import io.optimist.tests.harness.Counts;
import io.optimist.tests.harness.Optimistic;
import io.optimist.tests.harness.Tracking;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Writes through reflection, handles and proxies give the same results, and are undone. */
class IndirectWritesIT {
  private static final Lookup LOOKUP = MethodHandles.lookup();

  /** Something done to a shop, which may have a result or throw. */
  interface Deed {
    Object on(Shop shop) throws Throwable;
  }

  public interface Stocked {
    void add(long amount);

    default void addTwo() {
      add(2);
    }
  }

  static class Shop implements Stocked {
    static int opened;

    final int[] shelves = new int[2];
    final byte[] label = new byte[8];
    final String[] names = new String[1];
    volatile int visitors;
    long stock;
    boolean open;
    char grade = 'a';
    float price;
    String owner;

    Shop() {}

    Shop(Shop supplier) {
      supplier.stock--;
    }

    @Override
    public void add(long amount) {
      stock += amount;
    }

    boolean toggle(byte steps, char next) {
      stock += steps;
      grade = next;
      open = !open;
      return open;
    }

    void addThenFail() {
      stock++;
      throw new IllegalStateException("closed");
    }

    @Atomic
    void addThenFailAtomically() {
      addThenFail();
    }

    static int count(Shop shop, String... names) {
      shop.stock = names.length;
      return names.length;
    }

    @Override
    public String toString() {
      return Arrays.deepToString(
          new Object[] {opened, shelves, label, names, visitors, stock, open, grade, price, owner});
    }
  }

  public static final class Opening {
    public Opening() {
      Shop.opened++;
    }
  }

  private static Named<Deed> deed(String name, Deed deed) {
    return Named.of(name, deed);
  }

  private static Field field(String name) throws NoSuchFieldException {
    return Shop.class.getDeclaredField(name);
  }

  private static <T> T proxy(ClassLoader loader, Class<T> face, InvocationHandler handler) {
    return face.cast(Proxy.newProxyInstance(loader, new Class<?>[] {face}, handler));
  }

  /** These leave the transaction revocable. */
  @SuppressWarnings({"deprecation", "ClassNewInstance"})
  static Stream<Named<Deed>> revocable() throws Exception {
    Method add = Stocked.class.getMethod("add", long.class);
    Method toggle = Shop.class.getDeclaredMethod("toggle", byte.class, char.class);
    Method fail = Shop.class.getDeclaredMethod("addThenFail");
    Constructor<Shop> supplied = Shop.class.getDeclaredConstructor(Shop.class);
    Field stock = field("stock");
    Field price = field("price");
    Field owner = field("owner");
    Field opened = field("opened");
    MethodHandle adds =
        LOOKUP.unreflect(add).asType(methodType(void.class, Shop.class, long.class));
    MethodHandle addOne = MethodHandles.insertArguments(adds, 1, 1L);
    MethodHandle toggles = LOOKUP.unreflect(toggle);
    MethodHandle fails = LOOKUP.unreflect(fail);
    MethodHandle counts =
        LOOKUP.findStatic(Shop.class, "count", methodType(int.class, Shop.class, String[].class));
    MethodHandle makes = LOOKUP.unreflectConstructor(supplied);
    MethodHandle setsGrade = LOOKUP.unreflectSetter(field("grade"));
    MethodHandle setsOpened = LOOKUP.unreflectSetter(opened);
    MethodHandle setsShelf = MethodHandles.arrayElementSetter(int[].class);
    MethodHandle guarded =
        MethodHandles.guardWithTest(LOOKUP.unreflectGetter(field("open")), fails, addOne);
    MethodHandle caught =
        MethodHandles.catchException(
            fails,
            IllegalStateException.class,
            MethodHandles.dropArguments(addOne, 0, Throwable.class));
    MethodHandle cleaned =
        MethodHandles.tryFinally(addOne, MethodHandles.dropArguments(addOne, 0, Throwable.class));
    MethodHandle looped =
        MethodHandles.countedLoop(
            MethodHandles.dropArguments(MethodHandles.constant(int.class, 3), 0, Shop.class),
            null,
            MethodHandles.dropArguments(addOne, 0, int.class));
    MethodHandle switched =
        MethodHandles.tableSwitch(
            MethodHandles.dropArguments(fails, 0, int.class),
            MethodHandles.dropArguments(addOne, 0, int.class));
    MethodHandle spread = toggles.asSpreader(Object[].class, 2);
    MethodHandle spreadAll =
        addOne.asType(MethodType.genericMethodType(1)).asSpreader(Object[].class, 1);
    MethodHandle reflects =
        LOOKUP.findVirtual(
            Method.class, "invoke", methodType(Object.class, Object.class, Object[].class));
    MethodHandle invoker = MethodHandles.invoker(addOne.type());
    MethodHandle site = new MutableCallSite(addOne).dynamicInvoker();
    @SuppressWarnings("unchecked")
    Consumer<Shop> ofBootLoader =
        proxy(null, Consumer.class, (self, method, arguments) -> add.invoke(arguments[0], 4));
    return Stream.of(
        deed("method, widening", shop -> add.invoke(shop, 'x')),
        deed("method with small types", shop -> toggle.invoke(shop, (byte) -3, 'z')),
        deed("method that throws", shop -> fail.invoke(shop)),
        deed("nullary constructor", shop -> Opening.class.newInstance() != null),
        deed("constructor", shop -> supplied.newInstance(shop).stock),
        deed(
            "field",
            shop -> {
              owner.set(shop, "Ann");
              stock.setInt(shop, -7);
              price.set(shop, 2L);
              opened.setInt(null, 3);
              return List.of(
                  owner.get(shop), stock.getDouble(shop), price.get(shop), opened.get(null));
            }),
        deed("exact handle", shop -> (boolean) toggles.invokeExact(shop, (byte) -3, 'z')),
        deed("converting handle", shop -> adds.invoke((Object) shop, (Object) 5)),
        deed("bound handle", shop -> addOne.bindTo(shop).invoke()),
        deed(
            "arguments in a list",
            shop -> toggles.invokeWithArguments(List.of(shop, (byte) 1, 'b'))),
        deed("variable arity", shop -> counts.invoke(shop, "a", "b")),
        deed("constructor handle", shop -> ((Shop) makes.invoke(shop)).stock),
        deed("setter", shop -> setsGrade.invoke(shop, 'q')),
        deed("static setter", shop -> setsOpened.invoke(9)),
        deed("element setter", shop -> setsShelf.invoke(shop.shelves, 1, 6)),
        deed("guard", shop -> guarded.invoke(shop)),
        deed("catch", shop -> caught.invoke(shop)),
        deed("finally", shop -> cleaned.invoke(shop)),
        deed("loop", shop -> looped.invoke(shop)),
        deed("switch", shop -> switched.invoke(0, shop)),
        deed("spreader", shop -> spread.invoke(shop, new Object[] {(byte) 2, 'c'})),
        deed("signature of the declaration", shop -> spreadAll.invokeExact(new Object[] {shop})),
        deed("handle of reflection", shop -> reflects.invoke(add, shop, 3)),
        deed("invoker", shop -> invoker.invoke(addOne, shop)),
        deed("call site", shop -> site.invoke(shop)),
        deed(
            "proxy",
            shop -> {
              ofBootLoader.accept(shop);
              return null;
            }));
  }

  static Stream<Named<Deed>> irrevocable() throws Exception {
    VarHandle stock = LOOKUP.findVarHandle(Shop.class, "stock", long.class);
    VarHandle opened = LOOKUP.findStaticVarHandle(Shop.class, "opened", int.class);
    VarHandle names = MethodHandles.arrayElementVarHandle(String[].class);
    VarHandle words = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    MethodHandle setsStock = stock.toMethodHandle(VarHandle.AccessMode.SET_RELEASE);
    MethodHandle invoker =
        MethodHandles.varHandleInvoker(VarHandle.AccessMode.SET, setsStock.type());
    @SuppressWarnings("unchecked")
    Consumer<Shop> wrapped =
        MethodHandleProxies.asInterfaceInstance(
            Consumer.class, LOOKUP.unreflect(Shop.class.getDeclaredMethod("addThenFail")));
    var visitors = AtomicIntegerFieldUpdater.newUpdater(Shop.class, "visitors");
    return Stream.of(
        deed("variable handle", shop -> stock.compareAndSet(shop, 0L, 4L)),
        deed("static variable", shop -> opened.getAndAdd(2)),
        deed("element", shop -> names.getAndSet(shop.names, 0, "Bo")),
        deed(
            "view of bytes",
            shop -> {
              words.set(shop.label, 3, 0x01020304);
              return null;
            }),
        deed(
            "handle as an interface",
            shop -> {
              wrapped.accept(shop);
              return null;
            }),
        deed("access mode", shop -> setsStock.invoke(shop, 8L)),
        deed("variable invoker", shop -> invoker.invoke(stock, shop, 8L)),
        deed("updater", shop -> visitors.updateAndGet(shop, count -> count + 5)),
        deed(
            "volatile field",
            shop -> {
              field("visitors").set(shop, 1);
              return null;
            }),
        deed(
            "default method of a proxy",
            shop -> {
              Stocked forwarding =
                  proxy(
                      Stocked.class.getClassLoader(),
                      Stocked.class,
                      (self, method, arguments) ->
                          method.isDefault()
                              ? InvocationHandler.invokeDefault(self, method, arguments)
                              : method.invoke(shop, arguments));
              forwarding.addTwo();
              return null;
            }));
  }

  static Stream<Named<Deed>> mistakes() throws Exception {
    Method add = Shop.class.getMethod("add", long.class);
    MethodHandle adds = LOOKUP.unreflect(add);
    MethodHandle getsStock = LOOKUP.unreflectGetter(field("stock"));
    return Stream.of(
        deed("wrong receiver", shop -> add.invoke("shop", 1)),
        deed("narrowing", shop -> add.invoke(shop, 1.5)),
        deed("too few arguments", shop -> add.invoke(shop)),
        deed("closed method", shop -> Object.class.getDeclaredMethod("clone").invoke(shop)),
        deed("abstract class", shop -> Number.class.getConstructor().newInstance()),
        deed("narrowing read", shop -> field("stock").getInt(shop)),
        deed(
            "wrong value",
            shop -> {
              field("owner").set(shop, 1);
              return null;
            }),
        deed(
            "final field",
            shop -> {
              field("names").set(shop, null);
              return null;
            }),
        deed(
            "handle by reflection",
            shop ->
                MethodHandle.class
                    .getMethod("invoke", Object[].class)
                    .invoke(adds, (Object) new Object[0])),
        deed("inexact", shop -> (int) getsStock.invokeExact(shop)),
        deed("inconvertible", shop -> adds.invoke(shop, "one")),
        deed("wrong box", shop -> adds.invokeWithArguments(shop, 1.5)));
  }

  private static List<Object> outcome(Deed deed, Shop shop) {
    Object result;
    try {
      result = deed.on(shop);
    } catch (Throwable thrown) {
      result =
          Arrays.asList(thrown.getClass(), thrown.getMessage(), String.valueOf(thrown.getCause()));
    }
    return Arrays.asList(result, shop.toString());
  }

  private static Shop newShop() {
    Shop.opened = 0;
    return new Shop();
  }

  @ParameterizedTest
  @MethodSource({"revocable", "irrevocable"})
  void hasTheSameOutcomeAndIsUndone(Deed deed) throws Exception {
    List<Object> outside = outcome(deed, newShop());
    Shop shop = newShop();
    String before = shop.toString();

    assertThat(outside.get(1)).isNotEqualTo(before);
    assertThat(seenBeforeRollback(() -> outcome(deed, shop))).isEqualTo(outside);
    assertThat(shop).hasToString(before);
    assertThat(atomically(() -> outcome(deed, shop))).isEqualTo(outside);
    assertThat(shop.toString()).isEqualTo(outside.get(1));
  }

  @ParameterizedTest
  @MethodSource("revocable")
  void staysRevocable(Deed deed) throws Exception {
    Shop shop = newShop();

    assertThat(Counts.during(() -> commit(() -> outcome(deed, shop))).irrevocable()).isZero();
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void isRefusedInTheSameWords(Deed deed) throws Exception {
    Shop shop = newShop();

    assertThat(atomically(() -> outcome(deed, shop))).isEqualTo(outcome(deed, shop));
  }

  @Test
  void atomicMethodThatThrowsUndoesOnlyItsPart() throws Exception {
    Method fail = Shop.class.getDeclaredMethod("addThenFailAtomically");
    Shop shop = newShop();

    commit(
        () -> {
          shop.add(10);
          try {
            fail.invoke(shop);
          } catch (InvocationTargetException expected) {
            shop.add(100);
          }
        });

    assertThat(shop.stock).isEqualTo(110);
  }

  static final class Late {
    static int level = 5;
  }

  @Test
  void undoKeepsWhatTheInitialiserWrote() throws Exception {
    Callable<Object> raise =
        () -> LOOKUP.findStaticVarHandle(Late.class, "level", int.class).getAndAdd(1);

    assertThat(seenBeforeRollback(raise)).isEqualTo(5);
    assertThat(Late.level).isEqualTo(5);
  }

  @Test
  @Optimistic
  void reflectiveReadConflictsWithAWriter() throws Exception {
    Field stock = field("stock");
    Shop shop = newShop();

    Tracking.assertReadIsTracked(() -> stock.get(shop), () -> shop.add(1));
  }
}
