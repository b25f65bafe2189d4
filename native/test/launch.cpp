// Turns the CUDA source named by KERNEL into host code that runs its threads one after another.
#include "kernel.h"

extern "C" {
double fma(double, double, double), fmod(double, double), pow(double, double), atan2(double, double);
double fabs(double), floor(double), sqrt(double), exp(double), log(double), log10(double);
double sin(double), cos(double), tan(double), asin(double), acos(double), atan(double);
double sinh(double), cosh(double), tanh(double), asinh(double), acosh(double), atanh(double);
double expm1(double), log1p(double), erf(double), erfc(double);
}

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
