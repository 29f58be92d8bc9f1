package io.optimist.stm.internal.lab.simulate.machine;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The cache lines of the objects that have been used. Each object starts a line of its own. */
final class Heap {
  private static final int LINE_SHIFT = 6;

  private final IdentityHashMap<Object, Block> blocks = new IdentityHashMap<>();
  private int hashes;

  // Most accesses go to the same object as the one before.
  private @Nullable Object lastHolder;
  private Block lastBlock = new Block();

  private static final class Block {
    @Nullable Line[] lines = new Line[1];
    int hash;
  }

  Line lineAt(Object holder, long offset) {
    Block block = blockOf(holder);
    int index = (int) (offset >> LINE_SHIFT);
    if (index >= block.lines.length) {
      block.lines = Arrays.copyOf(block.lines, 2 * index);
    }
    Line line = block.lines[index];
    if (line == null) {
      line = new Line();
      block.lines[index] = line;
    }
    return line;
  }

  /** Returns an identity hash that is the same in every run. */
  int hashOf(Object object) {
    Block block = blockOf(object);
    if (block.hash == 0) {
      block.hash = (++hashes * 0x9E3779B9) >>> 1;
    }
    return block.hash;
  }

  /** Forgets which core has which line, and what it has cost. */
  void forgetLines() {
    blocks.values().forEach(block -> Arrays.fill(block.lines, null));
  }

  /** Returns the time lost to lines, summed by the name of their object. */
  Map<String, Long> losses(Function<Object, String> names) {
    Map<String, Long> losses = new TreeMap<>();
    blocks.forEach(
        (holder, block) -> {
          for (Line line : block.lines) {
            if (line != null && line.lost > 0) {
              losses.merge(names.apply(holder), line.lost, Long::sum);
            }
          }
        });
    return losses;
  }

  private Block blockOf(Object holder) {
    if (holder != lastHolder) {
      Block block = blocks.get(holder);
      if (block == null) {
        block = new Block();
        blocks.put(holder, block);
      }
      lastBlock = block;
      lastHolder = holder;
    }
    return lastBlock;
  }
}
