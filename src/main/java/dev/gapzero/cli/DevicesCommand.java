package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Version;
import dev.gapzero.bench.KernelChecks;
import dev.gapzero.io.report.TextTable;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Device;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "devices",
    description = "List the backends and their devices, and why any cannot run.")
final class DevicesCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--test",
      description =
          "Run every kind of kernel on each device against the interpreter, and print a page"
              + " that you can send with a report.")
  private boolean test;

  @Option(names = "--backend", paramLabel = "NAME", description = "Only this backend's devices.")
  private @Nullable String backend;

  @Option(names = "--device", paramLabel = "N", description = "Only devices with this number.")
  private int number = -1;

  DevicesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<Device> devices =
        (backend == null ? Backends.devices() : Backends.devices(backend))
            .stream().filter(device -> number < 0 || device.number() == number).toList();
    if (devices.isEmpty()) {
      throw new InputException(
          "there is no device " + number + "; leave out --device to list them");
    }
    TextTable table = new TextTable("backend", "device", "name", "state");
    for (Device device : devices) {
      table.add(
          device.backend(),
          device.number() < 0 ? "-" : String.valueOf(device.number()),
          device.name(),
          device.isUsable() ? "ready" : "unavailable: " + device.obstacle());
    }
    table.print(terminal.out());
    return !test || testAll(devices) ? ExitCode.SUCCESS : ExitCode.MACHINE_OR_BUG;
  }

  /** Whether some device was tested, and none failed. */
  private boolean testAll(List<Device> devices) {
    print("");
    print(
        "gapzero "
            + Version.NUMBER
            + ", Java "
            + Runtime.version()
            + ", "
            + Stream.of("os.name", "os.version", "os.arch")
                .map(System::getProperty)
                .collect(Collectors.joining(" ")));
    int tested = 0;
    int failed = 0;
    for (Device device : devices) {
      if (device.isUsable()) {
        print("");
        print(device.backend() + " " + device.number() + ": " + device.name());
        tested++;
        failed += passes(device) ? 0 : 1;
      }
    }
    print("");
    print((tested - failed) + " of " + tested + " devices passed");
    return tested > 0 && failed == 0;
  }

  /** Each check gets a backend of its own, so that one failure does not cause the next. */
  private boolean passes(Device device) {
    BackendChoice choice = new BackendChoice(device.backend(), device.number(), 1, terminal::note);
    boolean passed = true;
    for (KernelChecks.KernelCheck check : KernelChecks.all()) {
      long start = System.nanoTime();
      String verdict = "passed";
      String finding;
      try (Backend opened = Backends.open(choice)) {
        finding = check.run().apply(opened);
      } catch (MachineException e) {
        verdict = "FAILED";
        finding = String.valueOf(e.getMessage());
        passed = false;
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      print(
          String.format(
              Locale.ROOT, "  %s  %-28s %5.1f s  %s", verdict, check.name(), seconds, finding));
    }
    return passed;
  }

  /** A driver that crashes takes the process with it, so each line goes out at once. */
  private void print(String line) {
    terminal.out().println(line);
    terminal.out().flush();
  }
}
