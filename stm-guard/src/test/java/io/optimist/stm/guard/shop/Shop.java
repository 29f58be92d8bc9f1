package io.optimist.stm.guard.shop;

import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;
import io.optimist.stm.Untracked;
import java.util.function.IntSupplier;

/** Atomic methods of several shapes. It prints what each call gives or throws. */
public final class Shop implements IntSupplier {
  private final Node head = new Node(Integer.MIN_VALUE, new Node(Integer.MAX_VALUE, null));
  private int stock = 3;

  private static final class Node {
    final int key;
    Node next;

    Node(int key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  interface Counter {
    @Atomic
    default int one() {
      return 1;
    }
  }

  @Atomic
  int search(int key) {
    Node node = head;
    while (node.key < key) {
      node = node.next;
    }
    return node.key == key ? 1 : 0;
  }

  /** Its first instruction is the target of a jump. */
  @Atomic
  synchronized int drain() {
    while (stock > 0) {
      stock--;
    }
    return stock;
  }

  @Atomic
  @Override
  public int getAsInt() {
    return stock + new Counter() {}.one();
  }

  @Atomic
  static int nested(Shop shop) {
    return shop.getAsInt();
  }

  @Atomic
  @Untracked
  int untracked() {
    return stock;
  }

  public static void main(String[] arguments) {
    var shop = new Shop();
    IntSupplier[] calls = {
      () -> shop.search(5), () -> nested(shop), shop::drain, new Counter() {}::one, shop::untracked
    };
    for (IntSupplier call : calls) {
      try {
        System.out.println(call.getAsInt());
      } catch (IllegalStateException e) {
        System.out.println(e.getMessage());
      }
    }
    if (arguments.length > 0) {
      System.out.println("relaxed " + Stm.stats().relaxed());
    }
  }
}
