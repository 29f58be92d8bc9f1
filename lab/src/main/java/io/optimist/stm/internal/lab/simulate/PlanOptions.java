package io.optimist.stm.internal.lab.simulate;

import io.optimist.stm.internal.lab.launch.Commands;
import io.optimist.stm.internal.lab.simulate.experiment.Plan;
import io.optimist.stm.internal.lab.simulate.machine.Machine;
import io.optimist.stm.internal.lab.simulate.machine.Price;
import io.optimist.stm.internal.lab.workload.SetWorkload;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that say what to simulate. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PlanOptions {
  private static final int LARGEST_SET = 65_536;
  private static final int MOST_OPERATIONS = 1_000_000;
  private static final double LOWEST_PRICE = 0.001;
  private static final double HIGHEST_PRICE = 1_000_000;

  @Option(
      names = "--threads",
      paramLabel = "N",
      split = ",",
      defaultValue = "2,4,8,16,32,64",
      description = "Numbers of virtual cores, besides 1. Default: ${DEFAULT-VALUE}.")
  List<Integer> threads;

  @Option(
      names = "--updates",
      paramLabel = "PERCENT",
      split = ",",
      defaultValue = "5,10,20",
      description = "Shares of inserts and removes. Default: ${DEFAULT-VALUE}.")
  List<Integer> updates;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Keys in the set, out of twice as many. Default: ${DEFAULT-VALUE}.")
  int size = SetWorkload.PAPER_SIZE;

  @Option(
      names = "--operations",
      paramLabel = "N",
      description = "Operations measured for each point. Default: ${DEFAULT-VALUE}.")
  int operations = 6_000;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--price",
      paramLabel = "NAME=NS",
      split = ",",
      description = "Change a price of the cost model, which the report lists.")
  List<String> prices = new ArrayList<>();

  @Option(
      names = "--quantum",
      paramLabel = "PERCENT",
      description =
          "How far a core may run ahead, as a share of one operation; 0 is exact, and slow. Default: ${DEFAULT-VALUE}.")
  int quantum = 25;

  private void check(CommandSpec spec) {
    threads.forEach(count -> Commands.checkRange(spec, "--threads", count, 1, Machine.MOST_CORES));
    updates.forEach(percent -> Commands.checkRange(spec, "--updates", percent, 0, 100));
    if (threads.isEmpty() || updates.isEmpty()) {
      throw new ParameterException(
          spec.commandLine(), (threads.isEmpty() ? "--threads" : "--updates") + " needs a number");
    }
    Commands.checkRange(spec, "--size", size, 1, LARGEST_SET);
    Commands.checkRange(spec, "--operations", operations, 100, MOST_OPERATIONS);
    Commands.checkRange(spec, "--quantum", quantum, 0, 100);
  }

  Plan plan(CommandSpec spec, String setClass) {
    check(spec);
    Map<Price, Double> nanos = Price.defaults();
    prices.forEach(given -> setPrice(spec, given, nanos));
    return new Plan(
        setClass,
        size,
        Stream.concat(Stream.of(1), threads.stream()).distinct().sorted().toList(),
        updates.stream().distinct().sorted().toList(),
        operations,
        quantum,
        nanos,
        seed);
  }

  private static void setPrice(CommandSpec spec, String given, Map<Price, Double> nanos) {
    String[] parts = given.split("=", -1);
    List<String> names = Stream.of(Price.values()).map(Price::word).toList();
    int index = names.indexOf(parts[0].strip().toLowerCase(Locale.ROOT));
    if (parts.length != 2 || index < 0) {
      throw new ParameterException(
          spec.commandLine(),
          "--price takes NAME=NS with a name among " + String.join(", ", names) + ", not " + given);
    }
    try {
      double amount = Double.parseDouble(parts[1]);
      Commands.checkRange(spec, "--price " + names.get(index), amount, LOWEST_PRICE, HIGHEST_PRICE);
      nanos.put(Price.valueOf(names.get(index).toUpperCase(Locale.ROOT)), amount);
    } catch (NumberFormatException e) {
      throw new ParameterException(
          spec.commandLine(), "--price needs a number of nanoseconds, not " + given, e);
    }
  }
}
