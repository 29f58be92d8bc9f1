package io.optimist.stm.internal.agent.report;

import io.optimist.stm.internal.runtime.setup.Installation;
import java.lang.management.ManagementFactory;
import java.util.List;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

/** The one class that needs {@code java.management}. It is loaded only if that is present. */
final class ReportBean implements ReportMXBean {
  private static final String NAME = "io.optimist.stm:type=Report";

  private final Report report;

  private ReportBean(Report report) {
    this.report = report;
  }

  static void register(Report report) {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .registerMBean(new ReportBean(report), new ObjectName(NAME));
    } catch (JMException | JMRuntimeException e) {
      System.err.println("Optimist STM: the report will be printed, but is not on JMX: " + e);
    }
  }

  @Override
  public String getPolicy() {
    return Installation.policy().name();
  }

  @Override
  public List<MethodCounts> getMethods() {
    return report.rows();
  }

  @Override
  public String getText() {
    return report.text();
  }
}
