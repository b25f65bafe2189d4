/* The CUDA dialect. operations.h says what a dialect defines. Neighbouring threads take neighbouring
 * points, so every load and store of a row is coalesced. NVRTC has no headers, so none is used. */

typedef double real;
typedef long long offset;

#define GZ_ENTRY extern "C" __global__
#define GZ_INLINE static __device__ __forceinline__
#define GZ_CALLED static __device__ __noinline__
#define GZ_GLOBAL
#define GZ_UNROLL _Pragma("unroll")

#define GZ_FIRST_POINT ((offset)blockIdx.x * blockDim.x + threadIdx.x)
#define GZ_POINT_STEP ((offset)gridDim.x * blockDim.x)

/* Each warp has a contiguous piece of the scratch memory. A slot's address is then one pointer plus
 * a constant, and takes no registers of its own. */
#define GZ_SCRATCH_STRIDE 32
#define GZ_OWN_SCRATCH(all, slots) ((all) + GZ_FIRST_POINT / 32 * 32 * (slots) + threadIdx.x % 32)

#define GZ_RELOAD(row) gz_reload(in + (row) * inStride)
GZ_INLINE double gz_reload(const double *at) {
  asm volatile("" ::: "memory");
  return *at;
}

/* The library's functions are called and not inlined. Each has branches, and with hundreds of those
 * in one kernel the compiler takes several times as long. */
#define GZ_WRAP(f) GZ_CALLED double gz_called_##f(double x) { return f(x); }
#define GZ_WRAP2(f) GZ_CALLED double gz_called_##f(double x, double y) { return f(x, y); }
GZ_LIBRARY_FUNCTIONS(GZ_WRAP)
GZ_WRAP2(pow) GZ_WRAP2(atan2) GZ_WRAP2(fmod)

#define gz_library(f, x) gz_called_##f(x)
#define gz_library2(f, x, y) gz_called_##f(x, y)
#define gz_library_where(m, f, x, others) gz_pick(m, gz_called_##f(x), others)
