package dev.gapzero.kernel;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Spelling;
import java.util.List;

/** Lists devices and opens backends. No backend's classes are loaded before it is wanted. */
public final class Backends {
  public static final List<String> NAMES = List.of("java", "native", "opencl", "cuda");

  private Backends() {}

  /**
   * Opens the chosen backend. With {@code auto}, each kernel moves to a faster one when its work
   * has grown enough, which may change the last digits of later results.
   */
  public static Backend open(BackendChoice choice) {
    if (choice.isAuto()) {
      return new AutoBackend(choice);
    }
    Provider provider = provider(choice.name());
    try {
      return provider.open(choose(devices(provider, choice.name()), choice), choice);
    } catch (MachineException e) {
      throw new MachineException(
          "the " + choice.name() + " backend cannot run: " + e.getMessage(), e);
    }
  }

  /** Every device of every backend. A backend that has none gives one entry that says why. */
  public static List<Device> devices() {
    return NAMES.stream().flatMap(name -> devices(name).stream()).toList();
  }

  /** The same for one backend. */
  public static List<Device> devices(String name) {
    try {
      return devices(provider(name), name);
    } catch (MachineException e) {
      return List.of(new Device(name, -1, "none", false, String.valueOf(e.getMessage())));
    }
  }

  private static List<Device> devices(Provider provider, String name) {
    try {
      return provider.devices();
    } catch (LinkageError e) {
      throw unloadable(name, e);
    }
  }

  /** The device that was asked for, or else the first GPU, or else the first that can be used. */
  private static Device choose(List<Device> devices, BackendChoice choice) {
    Device best = null;
    for (Device device : devices) {
      boolean eligible = choice.device() < 0 || choice.device() == device.number();
      if (eligible && (best == null || rank(device) > rank(best))) {
        best = device;
      }
    }
    if (best == null && !devices.isEmpty()) {
      throw new InputException(
          "the "
              + choice.name()
              + " backend has no device "
              + choice.device()
              + "; "
              + Control.LIST_DEVICES
              + " lists them");
    }
    if (best == null) {
      throw new MachineException(
          "it finds no device; install the driver, or use " + Control.BACKEND.with("auto"));
    }
    if (!best.isUsable()) {
      throw new MachineException(best.name() + ": " + best.obstacle());
    }
    return best;
  }

  private static int rank(Device device) {
    return !device.isUsable() ? 0 : device.gpu() ? 2 : 1;
  }

  private static Provider provider(String name) {
    String type =
        switch (name) {
          case "java" -> "jvm.JavaProvider";
          case "native" -> "cc.NativeProvider";
          case "opencl" -> "opencl.OpenClProvider";
          case "cuda" -> "cuda.CudaProvider";
          default ->
              throw new InputException(
                  "there is no backend "
                      + name
                      + "; choose auto, "
                      + String.join(", ", NAMES)
                      + Spelling.didYouMean(name, NAMES));
        };
    try {
      return Class.forName(Backends.class.getPackageName() + "." + type)
          .asSubclass(Provider.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      throw unloadable(name, e);
    }
  }

  private static MachineException unloadable(String name, Throwable cause) {
    boolean cuda = name.equals("cuda");
    if (!cuda && !name.equals("opencl")) {
      return new MachineException(
          "its code did not load (" + cause + "); install gapzero again", cause);
    }
    if (cause.getCause() instanceof ClassNotFoundException) {
      String artifact = cuda ? "org.jcuda:jcuda and jcuda-natives" : "org.jocl:jocl";
      return new MachineException(
          "its binding is missing; put " + artifact + " on the class path", cause);
    }
    return new MachineException(
        cuda
            ? "the NVIDIA driver, or JCuda's library for this platform, did not load; install the"
                + " driver (Linux or Windows on x86-64), or use "
                + Control.BACKEND.with("auto")
            : "OpenCL, or JOCL's library for this platform, did not load; install an OpenCL driver"
                + " (on Debian, apt install pocl-opencl-icd), or use "
                + Control.BACKEND.with("auto"),
        cause);
  }
}
