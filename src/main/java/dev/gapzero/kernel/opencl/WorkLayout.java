package dev.gapzero.kernel.opencl;

import dev.gapzero.kernel.source.Dialect;

/**
 * How work is laid out on a device.
 *
 * @param lanes the points that a work-item takes at once; 1 on a GPU
 * @param cores how many work-items a CPU gets, which is how it keeps to the limit on threads
 * @param bufferLimit the most bytes in a buffer; longer batches are split
 */
record WorkLayout(Dialect dialect, int lanes, int cores, long bufferLimit) {
  static WorkLayout of(OpenClDevice device, int lanes, int cores) {
    return new WorkLayout(OpenClDevice.dialect(lanes), lanes, cores, device.bufferLimit());
  }
}
