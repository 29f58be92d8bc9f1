package io.optimist.tests.unlogged;

import io.optimist.stm.spi.Admission;
import io.optimist.stm.spi.Attempt;
import io.optimist.stm.spi.Policy;

/** A policy for one reading thread that prints each admission, and a program to run under it. */
public final class Doorman extends Policy {
  public static void main(String[] arguments) {
    System.out.println(new Shelf().contains(10));
  }

  @Override
  public String name() {
    return "doorman";
  }

  @Override
  public Admission admit(boolean onlySearches) {
    System.out.println("admitted");
    return Admission.OPTIMISTIC;
  }

  @Override
  public boolean confirmRead(Attempt attempt, Object holder, long offset) {
    attempt.logRead(holder, offset);
    return true;
  }

  @Override
  public boolean onlyLogsCurrentReads() {
    return true;
  }

  @Override
  public void prepareWrite(Attempt attempt, Object holder, long offset) {
    throw new UnsupportedOperationException("The program only reads");
  }
}
