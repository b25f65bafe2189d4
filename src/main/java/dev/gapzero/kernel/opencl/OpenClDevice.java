package dev.gapzero.kernel.opencl;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.GpuRates;
import dev.gapzero.kernel.source.Dialect;
import dev.gapzero.kernel.source.NativeBinding;
import dev.gapzero.kernel.source.PackedSources;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jspecify.annotations.Nullable;

/** A device, and what its driver says of it. */
record OpenClDevice(cl_platform_id platform, cl_device_id id) {
  /** The end of a message that no driver is there. */
  static String remedy() {
    return "; install the GPU's OpenCL driver or, for the CPU, PoCL (on Debian, apt install"
        + " pocl-opencl-icd), or use "
        + Control.BACKEND.with("auto");
  }

  /** More than this in one buffer gains nothing, and keeps a display waiting. */
  private static final long LARGEST_BUFFER = 128L << 20;

  /** The devices of all platforms. Throws if there are none. */
  static List<OpenClDevice> all() {
    int[] count = new int[1];
    try {
      NativeBinding.load(CL.class);
      CL.clGetPlatformIDs(0, null, count); // Without a driver it fails, and the count stays 0.
    } catch (LinkageError e) {
      if (OpenClDevice.class.getResource("/org/jocl/CL.class") == null) {
        throw e;
      }
      throw new MachineException(
          "the OpenCL library, or JOCL's binding to it for this platform, did not load" + remedy(),
          e);
    }
    cl_platform_id[] platforms = new cl_platform_id[count[0]];
    if (count[0] > 0) {
      Calls.check(CL.clGetPlatformIDs(count[0], platforms, null), "list its platforms");
    }
    List<OpenClDevice> devices = new ArrayList<>();
    for (cl_platform_id platform : platforms) {
      // A driver whose hardware is absent must not hide the others.
      if (CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, 0, null, count) == CL.CL_SUCCESS
          && count[0] > 0) {
        cl_device_id[] ids = new cl_device_id[count[0]];
        Calls.check(
            CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, ids.length, ids, null),
            "list its devices");
        for (cl_device_id id : ids) {
          devices.add(new OpenClDevice(platform, id));
        }
      }
    }
    if (devices.isEmpty()) {
      throw new MachineException("no OpenCL driver offers a device" + remedy());
    }
    return devices;
  }

  /** The dialect for a vector width, where 1 means a point for each work-item. */
  static Dialect dialect(int lanes) {
    String header = "#define GZ_LANES " + lanes + "\n" + PackedSources.text("kernels/opencl.h");
    return new Dialect(header, lanes == 1);
  }

  String name() {
    return text(CL.CL_DEVICE_NAME);
  }

  /** All that a compiled program depends on besides its source. */
  String identity() {
    String driver =
        Calls.text(
            (bytes, answer, needed) ->
                CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_VERSION, bytes, answer, needed));
    return String.join(
        "\n", driver, name(), text(CL.CL_DEVICE_VERSION), text(CL.CL_DRIVER_VERSION));
  }

  boolean isCpu() {
    return (number(CL.CL_DEVICE_TYPE) & CL.CL_DEVICE_TYPE_CPU) != 0;
  }

  /** Why it cannot be used, or null if it can. */
  @Nullable String obstacle() {
    long needed = CL.CL_FP_FMA | CL.CL_FP_ROUND_TO_NEAREST | CL.CL_FP_INF_NAN | CL.CL_FP_DENORM;
    if ((number(CL.CL_DEVICE_DOUBLE_FP_CONFIG) & needed) != needed) {
      return "it has no IEEE double precision (fp64); choose another "
          + Control.DEVICE
          + " or "
          + Control.BACKEND;
    }
    if (number(CL.CL_DEVICE_AVAILABLE) == 0 || number(CL.CL_DEVICE_COMPILER_AVAILABLE) == 0) {
      return "it is off line or has no compiler; choose another "
          + Control.DEVICE
          + " or "
          + Control.BACKEND;
    }
    return null;
  }

  /** The points that a work-item takes at once: a CPU's vector, or 1. */
  int lanes() {
    long width = number(CL.CL_DEVICE_NATIVE_VECTOR_WIDTH_DOUBLE);
    return !isCpu() ? 1 : width >= 8 ? 8 : width >= 4 ? 4 : 2;
  }

  /** The bytes that one of a kernel's three large buffers may take. */
  long bufferLimit() {
    long share = number(CL.CL_DEVICE_GLOBAL_MEM_SIZE) / 16;
    return Math.min(LARGEST_BUFFER, Math.min(share, number(CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE)));
  }

  /**
   * OpenCL does not tell the rate in double precision. Two multiply-adds a cycle for each compute
   * unit is that of cards made for graphics, and cards made for computing do more.
   */
  GpuRates rates() {
    long units = number(CL.CL_DEVICE_MAX_COMPUTE_UNITS);
    double hertz = 1e6 * number(CL.CL_DEVICE_MAX_CLOCK_FREQUENCY);
    return new GpuRates(2 * units * hertz, (int) (1024 * units));
  }

  private String text(int question) {
    return Calls.text(query(question));
  }

  private long number(int question) {
    return Calls.number(query(question));
  }

  private Calls.Query query(int question) {
    return (bytes, answer, needed) -> CL.clGetDeviceInfo(id, question, bytes, answer, needed);
  }
}
