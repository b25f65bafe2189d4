package dev.gapzero.base;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void eachPointIsVisitedOnceInRangesThatStartAtBlocks() {
    for (int threads : new int[] {1, 2, 5}) {
      AtomicIntegerArray visits = new AtomicIntegerArray(10_001);
      AtomicIntegerArray busy = new AtomicIntegerArray(threads);
      try (Workers workers = new Workers(threads)) {
        workers.run(
            visits.length(),
            32,
            1 << 20,
            (worker, from, to) -> {
              assertEquals(1, busy.incrementAndGet(worker));
              assertEquals(0, from % 32);
              IntStream.range(from, to).forEach(visits::incrementAndGet);
              busy.decrementAndGet(worker);
            });
      }
      assertTrue(IntStream.range(0, visits.length()).allMatch(k -> visits.get(k) == 1));
    }
  }

  @Test
  void theFirstTurnThatFailsIsReportedOnAnyNumberOfThreads() {
    for (int threads = 1; threads <= 4; threads++) {
      Workers workers = Workers.shared(threads);
      Workers.IndexJob job =
          (worker, k) -> {
            if (k >= 40) {
              throw new InputException("turn " + k);
            }
          };
      assertEquals(
          "turn 40",
          assertThrows(InputException.class, () -> workers.forEach(100, job)).getMessage());
    }
  }

  @Test
  void startedJobsRunAtOnceAndMayHoldLoops() {
    CountDownLatch begun = new CountDownLatch(3);
    AtomicInteger turns = new AtomicInteger();
    try (Workers workers = new Workers(3)) {
      Supplier<Boolean> job =
          () -> {
            begun.countDown();
            while (begun.getCount() > 0) {
              LockSupport.parkNanos(100_000);
            }
            workers.forEach(50, (worker, k) -> turns.incrementAndGet());
            return true;
          };
      List.of(workers.start(job), workers.start(job), workers.start(job)).forEach(Workers::await);
    }
    assertEquals(150, turns.get());
  }

  @Test
  void aThreadDoesNotKeepTheDeadlineOfTheJobThatMadeIt() {
    Supplier<Boolean> expires =
        () -> {
          try {
            Deadline.check();
            return false;
          } catch (Deadline.Expired e) {
            return true;
          }
        };
    try (Workers workers = new Workers(2)) {
      assertFalse(Deadline.within(() -> true, () -> Workers.await(workers.start(expires))));
    }
  }
}
