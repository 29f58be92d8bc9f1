import io.optimist.stm.*;
import java.util.*;

/** An override needs the annotation, unless it is at most one transaction and nothing else. */
public class Overrides {
  static class Base {
    protected int value;

    @Atomic
    public void add(int amount) {
      value += amount;
    }

    @Atomic
    int read() {
      return value;
    }
  }

  static class PassesOn extends Base {
    @Override
    public void add(int amount) {
      if (amount < 0) {
        throw new IllegalArgumentException("negative: " + amount);
      } else if (amount > 9) {
        super.add(9);
      } else {
        super.add(amount);
      }
    }

    @Override
    int read() {
      return super.read();
    }
  }

  static class TwoLevelsDown extends PassesOn {
    @Override
    public void add(int amount) {
      if (read() < 100) { // finding: override-not-atomic
        super.add(amount);
      }
    }
  }

  static class Direct extends Base {
    @Override
    public void add(int amount) { value += 2 * amount; } // finding: override-not-atomic

    @Override
    int read() { return value; } // finding: override-not-atomic

    public void add(String overload) {}
  }

  static class Counts extends Base {
    private int calls;

    @Override
    public void add(int amount) { calls++; super.add(amount); } // finding: override-not-atomic
  }

  static class Loops extends Base {
    @Override
    public void add(int amount) { for (int i = 0; i < amount; i++) super.add(1); } // finding: override-not-atomic
  }

  static class Annotated extends Base {
    @Atomic
    @Override
    public void add(int amount) {
      super.add(amount);
      value++;
    }
  }

  static class UsesBlock extends Base {
    @Override
    public void add(int amount) {
      Stm.atomic(() -> { super.add(amount); value++; });
    }

    @Override
    int read() {
      throw new UnsupportedOperationException();
    }
  }

  interface Store<T> {
    void put(T item);

    @Atomic
    default void putBoth(T first, T second) {
      put(first);
      put(second);
    }
  }

  static class Plain implements Store<Integer> {
    private final List<Integer> items = new ArrayList<>();

    @Atomic
    @Override
    public void put(Integer item) {
      items.add(item);
    }
  }

  static class Bridged extends Plain {
    @Override
    public void putBoth(Integer first, Integer second) { put(second); put(first); } // finding: override-not-atomic
  }
}
