package dev.gapzero.kernel.cuda;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import java.util.function.IntSupplier;
import jcuda.CudaException;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/** Calls the driver, and turns its status codes into failures with a remedy. */
final class Driver {
  private Driver() {}

  /** JCuda throws instead of returning a code if any other code in the JVM has asked it to. */
  static int status(IntSupplier call) {
    try {
      return call.getAsInt();
    } catch (CudaException e) {
      boolean memory = CUresult.stringFor(CUresult.CUDA_ERROR_OUT_OF_MEMORY).equals(e.getMessage());
      return memory ? CUresult.CUDA_ERROR_OUT_OF_MEMORY : CUresult.CUDA_ERROR_UNKNOWN;
    }
  }

  static void call(String purpose, IntSupplier call) {
    check(purpose, status(call));
  }

  static void check(String purpose, int status) {
    if (status != CUresult.CUDA_SUCCESS) {
      throw failure(purpose, status);
    }
  }

  static void create(CUstream stream) {
    call("create a stream", () -> JCudaDriver.cuStreamCreate(stream, 0));
  }

  /** Waits for the work on a stream. */
  static void finish(CUstream stream) {
    call("run a kernel", () -> JCudaDriver.cuStreamSynchronize(stream));
  }

  /** Waits for the work on a stream, whatever comes of it, and destroys the stream. */
  static void destroy(CUstream stream) {
    status(() -> JCudaDriver.cuStreamSynchronize(stream));
    status(() -> JCudaDriver.cuStreamDestroy(stream));
  }

  static MachineException outOfMemory() {
    return failure("allocate memory", CUresult.CUDA_ERROR_OUT_OF_MEMORY);
  }

  private static MachineException failure(String purpose, int status) {
    return new MachineException(
        "CUDA could not " + purpose + " (" + CUresult.stringFor(status) + "); " + remedy(status));
  }

  private static String remedy(int status) {
    return switch (status) {
      case CUresult.CUDA_ERROR_OUT_OF_MEMORY ->
          "free some of the GPU's memory, or choose another "
              + Control.DEVICE
              + " or "
              + Control.BACKEND;
      case CUresult.CUDA_ERROR_NO_DEVICE ->
          "check nvidia-smi and CUDA_VISIBLE_DEVICES, and give a container --gpus all";
      case CUresult.CUDA_ERROR_INVALID_IMAGE, CUresult.CUDA_ERROR_NO_BINARY_FOR_GPU ->
          "install a driver that is at least as new as the CUDA toolkit";
      case CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION, CUresult.CUDA_ERROR_INVALID_PTX ->
          "install a driver that is at least as new as NVRTC, or a CUDA toolkit that knows the card";
      default ->
          "check the GPU with nvidia-smi, or choose another "
              + Control.DEVICE
              + " or "
              + Control.BACKEND;
    };
  }
}
