package dev.gapzero.kernel.cuda;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Device;
import dev.gapzero.kernel.Provider;
import dev.gapzero.kernel.source.NativeBinding;
import java.util.ArrayList;
import java.util.List;
import jcuda.driver.JCudaDriver;

/** The GPUs of the NVIDIA driver, in its order. */
public final class CudaProvider implements Provider {
  @Override
  public List<Device> devices() {
    if (!NativeBinding.mayFind("libcuda.so.1", "nvcuda.dll")
        || System.getProperty("os.name").startsWith("Mac")) {
      throw new MachineException(
          "the NVIDIA driver is not installed; install the driver (Linux or Windows on x86-64), or"
              + " use "
              + Control.BACKEND.with("auto"));
    }
    NativeBinding.load(JCudaDriver.class);
    List<Device> devices = new ArrayList<>();
    for (int number = 0, count = Gpu.count(); number < count; number++) {
      Gpu gpu = Gpu.numbered(number);
      String name = gpu.name() + ", sm_" + gpu.architecture();
      try {
        CudaCompiler compiler = CudaCompiler.find(gpu.architecture());
        name += ", " + compiler.name() + (compiler.makesPtx() ? " through PTX" : "");
        devices.add(new Device("cuda", number, name, true, null));
      } catch (MachineException e) {
        devices.add(new Device("cuda", number, name, true, String.valueOf(e.getMessage())));
      }
    }
    return devices;
  }

  @Override
  public Backend open(Device device, BackendChoice choice) {
    Gpu gpu = Gpu.numbered(device.number());
    return new CudaBackend(
        gpu, device, CudaCompiler.find(gpu.architecture()), new Unrolling(choice.seconds()));
  }
}
