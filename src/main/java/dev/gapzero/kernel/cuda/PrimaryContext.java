package dev.gapzero.kernel.cuda;

import dev.gapzero.base.MachineException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/**
 * One backend's share of a GPU's primary context, which it takes when it first needs it.
 *
 * <p>Creating a context is slow, and it holds hundreds of megabytes of the card. So a share that is
 * given up is kept for a short while, for the next solve in this process, unless a call has failed.
 */
final class PrimaryContext implements AutoCloseable {
  private static final long LINGER_SECONDS = 30;

  /** For each GPU's number, at most one share that no backend uses. */
  private static final Map<Integer, PrimaryContext> lingering = new HashMap<>();

  private static boolean releasesAtExit;

  private final int number;
  private final CUdevice device;
  private @Nullable CUcontext context;
  private volatile boolean failed;

  PrimaryContext(int number, CUdevice device) {
    this.number = number;
    this.device = device;
  }

  synchronized boolean isTaken() {
    return context != null;
  }

  /** A context belongs to a thread. Whatever was current on this one is so again afterwards. */
  void within(Runnable work) {
    try {
      CUcontext taken = take();
      Driver.call("use the GPU", () -> JCudaDriver.cuCtxPushCurrent(taken));
      try {
        work.run();
      } finally {
        Driver.status(() -> JCudaDriver.cuCtxPopCurrent(new CUcontext()));
      }
    } catch (MachineException e) {
      failed = true;
      throw e;
    }
  }

  private synchronized CUcontext take() {
    if (context == null) {
      CUcontext fresh = new CUcontext();
      Driver.call("open the GPU", () -> JCudaDriver.cuDevicePrimaryCtxRetain(fresh, device));
      context = fresh;
    }
    return context;
  }

  @Override
  public void close() {
    if (!isTaken()) {
      return;
    }
    synchronized (lingering) {
      PrimaryContext earlier = lingering.remove(number);
      if (earlier != null) {
        earlier.release();
      }
      if (failed || !willBeReleasedAtExit()) {
        release();
        return;
      }
      lingering.put(number, this);
    }
    CompletableFuture.delayedExecutor(LINGER_SECONDS, TimeUnit.SECONDS).execute(this::expire);
  }

  private void expire() {
    synchronized (lingering) {
      if (lingering.remove(number, this)) {
        release();
      }
    }
  }

  private void release() {
    Driver.status(() -> JCudaDriver.cuDevicePrimaryCtxRelease(device));
  }

  private static boolean willBeReleasedAtExit() {
    try {
      if (!releasesAtExit) {
        Runtime.getRuntime().addShutdownHook(new Thread(PrimaryContext::releaseAll));
        releasesAtExit = true;
      }
    } catch (IllegalStateException alreadyExiting) {
      return false;
    }
    return true;
  }

  private static void releaseAll() {
    synchronized (lingering) {
      List.copyOf(lingering.values()).forEach(PrimaryContext::expire);
      releasesAtExit = false;
    }
  }
}
