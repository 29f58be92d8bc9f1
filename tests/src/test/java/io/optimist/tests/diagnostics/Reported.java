package io.optimist.tests.diagnostics;

import io.optimist.stm.Stm;
import io.optimist.stm.StmStats;
import io.optimist.tests.harness.Policy;
import io.optimist.tests.harness.Race;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.TreeMap;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;

/** Runs every scenario that the policy allows, and prints what a JMX client then sees. */
final class Reported {
  private static int counter;

  private Reported() {}

  public static void main(String[] arguments) throws JMException, ReflectiveOperationException {
    Policy policy = Policy.current();
    new Effects().runAll();
    new Chain().runAll();
    new Endings().runAll();
    if (policy == Policy.PROGRESSIVE || policy.relaxes()) {
      Conflicts.provokeAll();
      Holders.provokeAll();
    }
    if (policy.relaxes()) {
      new Chain().provokeAborts();
      Exposures.searchAll();
    }
    Race.repeat(500, (id, random) -> Stm.atomic(() -> counter++));
    printBean();
  }

  private static void printBean() throws JMException {
    var server = ManagementFactory.getPlatformMBeanServer();
    var name = new ObjectName("io.optimist.stm:type=Report");
    StmStats stats = Stm.stats();
    System.out.println(server.getAttribute(name, "Policy"));
    System.out.println(
        stats.commits() + " " + stats.aborts() + " " + stats.relaxed() + " " + stats.irrevocable());
    for (CompositeData row : (CompositeData[]) server.getAttribute(name, "Methods")) {
      for (String item : row.getCompositeType().keySet()) {
        Object value = row.get(item) instanceof TabularData table ? asMap(table) : row.get(item);
        System.out.println(row.get("method") + "\t" + item + "\t" + value);
      }
    }
    System.out.print(server.getAttribute(name, "Text"));
  }

  private static Map<Object, Object> asMap(TabularData table) {
    var map = new TreeMap<>();
    for (Object entry : table.values()) {
      map.put(((CompositeData) entry).get("key"), ((CompositeData) entry).get("value"));
    }
    return map;
  }
}
