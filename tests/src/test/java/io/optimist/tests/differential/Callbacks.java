package io.optimist.tests.differential;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/**
 * The arguments that the JDK calls back. Each writes to the draw's log, except the binary
 * operators, which plain code may run on several threads.
 */
final class Callbacks {
  private static final Map<Class<?>, Maker> MAKERS = new HashMap<>();

  static {
    add(Runnable.class, draw -> (Runnable) () -> draw.seen("run"));
    add(Supplier.class, draw -> (Supplier<Object>) () -> draw.seen(new ArrayList<>()));
    add(Consumer.class, draw -> (Consumer<Object>) draw::seen);
    add(
        BiConsumer.class,
        draw -> (BiConsumer<Object, Object>) (one, other) -> draw.seen(one + "=" + other));
    add(Predicate.class, draw -> (Predicate<Object>) it -> size(draw.seen(it)) == 1);
    add(
        Function.class,
        draw -> (Function<Object, Object>) it -> size(draw.seen(it)) == 2 ? null : it + "!");
    add(UnaryOperator.class, draw -> (UnaryOperator<Object>) it -> draw.seen(it) + "!");
    add(
        BiFunction.class,
        draw ->
            (BiFunction<Object, Object, Object>)
                (one, other) -> size(draw.seen(one)) == 2 ? null : one + "+" + other);
    add(
        BinaryOperator.class,
        draw -> (BinaryOperator<Object>) (one, other) -> size(one) > size(other) ? one : other);
    add(IntSupplier.class, draw -> (IntSupplier) () -> draw.seen(4));
    add(IntConsumer.class, draw -> (IntConsumer) draw::seen);
    add(IntPredicate.class, draw -> (IntPredicate) it -> draw.seen(it) < 4);
    add(IntUnaryOperator.class, draw -> (IntUnaryOperator) it -> draw.seen(it) + 1);
    add(IntBinaryOperator.class, draw -> (IntBinaryOperator) (one, other) -> one + other);
    add(ToIntFunction.class, draw -> (ToIntFunction<Object>) it -> size(draw.seen(it)));
    add(ObjIntConsumer.class, draw -> (ObjIntConsumer<Object>) (one, other) -> draw.seen(other));
    add(IntToLongFunction.class, draw -> (IntToLongFunction) it -> (long) (draw.seen(it) * 2));
    add(
        IntToDoubleFunction.class,
        draw -> (IntToDoubleFunction) it -> (double) (draw.seen(it) * 2));
    add(LongSupplier.class, draw -> (LongSupplier) () -> draw.seen(4));
    add(LongConsumer.class, draw -> (LongConsumer) draw::seen);
    add(LongPredicate.class, draw -> (LongPredicate) it -> draw.seen(it) < 4);
    add(LongFunction.class, draw -> (LongFunction<Object>) it -> "#" + draw.seen(it));
    add(LongUnaryOperator.class, draw -> (LongUnaryOperator) it -> draw.seen(it) + 1);
    add(LongBinaryOperator.class, draw -> (LongBinaryOperator) (one, other) -> one + other);
    add(ToLongFunction.class, draw -> (ToLongFunction<Object>) it -> size(draw.seen(it)));
    add(ObjLongConsumer.class, draw -> (ObjLongConsumer<Object>) (one, other) -> draw.seen(other));
    add(LongToIntFunction.class, draw -> (LongToIntFunction) it -> (int) (draw.seen(it) * 2));
    add(
        LongToDoubleFunction.class,
        draw -> (LongToDoubleFunction) it -> (double) (draw.seen(it) * 2));
    add(DoubleSupplier.class, draw -> (DoubleSupplier) () -> draw.seen(4));
    add(DoubleConsumer.class, draw -> (DoubleConsumer) draw::seen);
    add(DoublePredicate.class, draw -> (DoublePredicate) it -> draw.seen(it) < 4);
    add(DoubleFunction.class, draw -> (DoubleFunction<Object>) it -> "#" + draw.seen(it));
    add(DoubleUnaryOperator.class, draw -> (DoubleUnaryOperator) it -> draw.seen(it) + 1);
    add(DoubleBinaryOperator.class, draw -> (DoubleBinaryOperator) Math::max);
    add(ToDoubleFunction.class, draw -> (ToDoubleFunction<Object>) it -> size(draw.seen(it)));
    add(
        ObjDoubleConsumer.class,
        draw -> (ObjDoubleConsumer<Object>) (one, other) -> draw.seen(other));
    add(DoubleToIntFunction.class, draw -> (DoubleToIntFunction) it -> (int) (draw.seen(it) * 2));
    add(
        DoubleToLongFunction.class,
        draw -> (DoubleToLongFunction) it -> (long) (draw.seen(it) * 2));
    add(
        IntFunction.class,
        draw -> draw.<IntFunction<Object>>oneOf(String[]::new, it -> "#" + draw.seen(it)));
    add(
        Comparator.class,
        draw ->
            draw.<Comparator<Object>>oneOf(
                Comparator.comparing(String::valueOf),
                (one, other) -> size(draw.seen(other)) - size(one)));
  }

  private Callbacks() {}

  /** Returns null for any other type. */
  static Maker of(Class<?> type) {
    return MAKERS.get(type);
  }

  private static void add(Class<?> type, Maker maker) {
    MAKERS.put(type, maker);
  }

  private static int size(Object value) {
    return String.valueOf(value).length();
  }
}
