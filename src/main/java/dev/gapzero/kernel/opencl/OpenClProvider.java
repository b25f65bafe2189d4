package dev.gapzero.kernel.opencl;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Device;
import dev.gapzero.kernel.Provider;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.NativeBinding;
import java.util.ArrayList;
import java.util.List;

/** Offers the devices of every OpenCL platform, numbered through. */
public final class OpenClProvider implements Provider {
  @Override
  public List<Device> devices() {
    if (!NativeBinding.mayFind("libOpenCL.so.1", "libOpenCL.so", "OpenCL.dll")) {
      throw new MachineException("the OpenCL library is not installed" + OpenClDevice.remedy());
    }
    List<Device> devices = new ArrayList<>();
    for (OpenClDevice each : OpenClDevice.all()) {
      devices.add(
          new Device("opencl", devices.size(), each.name(), !each.isCpu(), each.obstacle()));
    }
    return devices;
  }

  @Override
  public Backend open(Device device, BackendChoice choice) {
    OpenClDevice chosen = OpenClDevice.all().get(device.number());
    return new OpenClBackend(
        chosen, WorkLayout.of(chosen, chosen.lanes(), choice.threads()), KernelCache.forUser());
  }
}
