// Turns the CUDA source named by KERNEL into host code that runs its threads one after another.
#include "kernel.h"

#define _GLIBCXX_INCLUDE_NEXT_C_HEADERS // The C header alone, since <cmath> is slow to compile.
#include <math.h>

#define __global__
#define __device__
#define __forceinline__ inline
#define __noinline__

static struct {
  unsigned x;
} gridDim, blockDim, blockIdx, threadIdx;

#include KERNEL

// Backwards, so that a kernel that relies on the order of its threads is likely to fail.
extern "C" void launch(unsigned blocks, unsigned threads, const Arguments &a) {
  gridDim.x = blocks;
  blockDim.x = threads;
  for (blockIdx.x = blocks; blockIdx.x-- > 0;)
    for (threadIdx.x = threads; threadIdx.x-- > 0;)
      gz_run(a.in, a.inStride, a.out, a.outStride, a.points, a.steps, a.constants, a.table, a.scratch, a.slots);
}
