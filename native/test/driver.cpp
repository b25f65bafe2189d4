// A stand-in for libcuda.so.1, for tests only. It runs kernels that ./nvcc has built for the host.
//
// It is stricter than a real driver, to show mistakes that would be races or leaks there: work on a
// stream happens only when the stream is waited for, every call needs the right context, copies are
// checked against their buffers, and a context must be empty when it is released. A mistake is
// printed and ends the process.
//
// Its devices: 0 is sound, 1 has little memory, 2 has almost none, 3 refuses its third launch, and
// on 4 the third kernel crashes, which breaks the context for good. 5 is sound too.
#include <dlfcn.h>
#include <elf.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "kernel.h"

namespace {

enum Status { OK = 0, OUT_OF_MEMORY = 2, INVALID_DEVICE = 101, OUT_OF_RESOURCES = 701, CRASHED = 719 };
enum { SOUND, SMALL, FULL, REFUSING, CRASHING, SPARE, DEVICES };
const size_t CAPACITY[DEVICES] = {1 << 30, 1 << 18, 64, 1 << 30, 1 << 30, 1 << 30};

/** Follows each buffer, to show a kernel that writes past its end. */
const char GUARD[] = "beyond the end of this buffer";

struct Buffer {
  size_t bytes;
  bool pinned;
};

struct Context {
  int users, objects, launches;
  size_t used;
  Status broken;
  std::map<char *, Buffer> buffers;
} contexts[DEVICES];

struct Stream {
  Context *context;
  std::vector<std::function<void()>> work;
};

struct Module {
  void *library;
  int file;
};

/** What has crossed the bus. With STAND_IN_TRAFFIC set, it is printed when the process ends. */
struct Traffic {
  size_t up, down, launches, allocations;
  ~Traffic() {
    if (getenv("STAND_IN_TRAFFIC"))
      fprintf(stderr, "stand-in driver: %zu bytes up, %zu bytes down, %zu launches, %zu allocations\n", up, down,
              launches, allocations);
  }
} traffic;

int contextsMade;
std::mutex everything;
thread_local std::vector<Context *> current;

void require(bool condition, const char *rule) {
  if (!condition) fprintf(stderr, "stand-in driver: %s\n", rule), _exit(70);
}

/** Holds the lock for one call, and gives the calling thread's context. */
struct Call {
  std::lock_guard<std::mutex> lock{everything};
  Context &context = (require(!current.empty(), "no context is current"), *current.back());
  int device = &context - contexts;

  void requireBuffer(void *at, size_t bytes, bool pinned) {
    auto found = context.buffers.find((char *)at);
    require(found != context.buffers.end() && found->second.pinned == pinned, "not such a buffer");
    require(bytes <= found->second.bytes, "a copy passes the end of its buffer");
  }

  Status enqueue(Stream *stream, std::function<void()> work) {
    require(stream && stream->context == &context, "not a stream of this context");
    if (!context.broken) stream->work.push_back(work);
    return context.broken;
  }

  Status allocate(void **at, size_t bytes, bool pinned) {
    require(bytes > 0, "an empty allocation");
    if (context.broken) return context.broken;
    if (!pinned && context.used + bytes > CAPACITY[device]) return OUT_OF_MEMORY;
    char *memory = (char *)memset(malloc(bytes + sizeof GUARD), 0xff, bytes);
    memcpy(memory + bytes, GUARD, sizeof GUARD);
    context.buffers[memory] = {bytes, pinned};
    context.used += pinned ? 0 : bytes;
    traffic.allocations++;
    *at = memory;
    return OK;
  }

  Status release(void *at, bool pinned) {
    requireBuffer(at, 0, pinned);
    size_t bytes = context.buffers[(char *)at].bytes;
    require(!memcmp((char *)at + bytes, GUARD, sizeof GUARD), "a buffer was overrun");
    context.used -= pinned ? 0 : bytes;
    context.buffers.erase((char *)at);
    free(at);
    return context.broken;
  }
};

}  // namespace

extern "C" {

Status cuInit(unsigned) { return OK; }
// A test has no other way to ask how many contexts have been made.
Status cuDriverGetVersion(int *count) { return *count = contextsMade, OK; }
Status cuDeviceGetCount(int *count) { return *count = DEVICES, OK; }
Status cuDeviceGet(int *device, int number) { return *device = number, number < DEVICES ? OK : INVALID_DEVICE; }
Status cuDeviceGetName(char *name, int room, int device) { return snprintf(name, room, "stand-in %d", device), OK; }

Status cuDeviceGetAttribute(int *value, int attribute, int) {
  enum { MULTIPROCESSORS = 16, MAJOR = 75, MINOR = 76 };
  *value = std::map<int, int>{{MULTIPROCESSORS, 1}, {MAJOR, 8}, {MINOR, 6}}.at(attribute);
  return OK;
}

Status cuDevicePrimaryCtxRetain(Context **context, int device) {
  std::lock_guard<std::mutex> lock(everything);
  contextsMade += (*context = &contexts[device])->users++ == 0;
  return OK;
}

Status cuDevicePrimaryCtxRelease_v2(int device) {
  std::lock_guard<std::mutex> lock(everything);
  Context &context = contexts[device];
  require(context.users > 0 && current.empty(), "a context is released twice, or left current");
  if (--context.users == 0) {
    require(context.objects == 0 && context.buffers.empty(), "a context is released with leaks");
    context = Context();
  }
  return OK;
}

__attribute__((destructor)) static void requireAllReleased() {
  for (Context &context : contexts) require(context.users == 0, "a context was never released");
}

Status cuCtxPushCurrent_v2(Context *context) {
  require(context->users > 0, "a released context is used");
  return current.push_back(context), OK;
}

Status cuCtxPopCurrent_v2(Context **context) { return *context = &Call().context, current.pop_back(), OK; }

Status cuModuleLoadData(Module **module, const Elf64_Ehdr *image) {
  Call call;
  ssize_t bytes = image->e_shoff + image->e_shnum * image->e_shentsize;
  int file = memfd_create("kernel", 0);
  require(write(file, image, bytes) == bytes, "cannot store a module");
  *module = new Module{dlopen(("/proc/self/fd/" + std::to_string(file)).c_str(), RTLD_NOW), file};
  require((*module)->library, "not a module");
  return call.context.objects++, OK;
}

Status cuModuleGetFunction(void **function, Module *module, const char *name) {
  Call call;
  require(dlsym(module->library, name), "no such kernel");
  return *function = dlsym(module->library, "launch"), OK;
}

Status cuModuleUnload(Module *module) {
  Call().context.objects--;
  dlclose(module->library);
  close(module->file);
  delete module;
  return OK;
}

Status cuMemAlloc_v2(void **at, size_t bytes) { return Call().allocate(at, bytes, false); }
Status cuMemAllocHost_v2(void **at, size_t bytes) { return Call().allocate(at, bytes, true); }
Status cuMemFree_v2(void *at) { return Call().release(at, false); }
Status cuMemFreeHost(void *at) { return Call().release(at, true); }

Status cuMemcpyHtoD_v2(void *to, const void *from, size_t bytes) {
  Call call;
  call.requireBuffer(to, bytes, false);
  traffic.up += bytes;
  return memcpy(to, from, bytes), call.context.broken;
}

static Status copyLater(void *to, void *from, size_t bytes, Stream *stream, bool toHost) {
  Call call;
  call.requireBuffer(to, bytes, toHost);
  call.requireBuffer(from, bytes, !toHost);
  (toHost ? traffic.down : traffic.up) += bytes;
  return call.enqueue(stream, [=] { memcpy(to, from, bytes); });
}

Status cuMemcpyHtoDAsync_v2(void *to, void *from, size_t bytes, Stream *stream) { return copyLater(to, from, bytes, stream, false); }
Status cuMemcpyDtoHAsync_v2(void *to, void *from, size_t bytes, Stream *stream) { return copyLater(to, from, bytes, stream, true); }

/** CUDA_MEMCPY2D: the source, the destination, and the size of the rectangle. */
struct Rectangle {
  struct Side {
    size_t x, y;
    enum { HOST = 1, DEVICE = 2 } type;
    char *host, *device, *array;
    size_t pitch;
    char *buffer() const { return type == HOST ? host : device; }
    char *row(size_t k) const { return buffer() + (y + k) * pitch + x; }
  } from, to;
  size_t width, height;
};

Status cuMemcpy2DAsync_v2(const Rectangle *given, Stream *stream) {
  Call call;
  Rectangle copy = *given;
  require(copy.from.type != copy.to.type && copy.width > 0 && copy.height > 0, "a bad rectangle");
  for (const Rectangle::Side &side : {copy.from, copy.to}) {
    require(side.x + copy.width <= side.pitch, "a rectangle is wider than its rows");
    call.requireBuffer(side.buffer(), side.row(copy.height - 1) + copy.width - side.buffer(), side.type == side.HOST);
  }
  (copy.to.type == copy.to.HOST ? traffic.down : traffic.up) += copy.width * copy.height;
  return call.enqueue(stream, [=] {
    for (size_t k = 0; k < copy.height; k++) memcpy(copy.to.row(k), copy.from.row(k), copy.width);
  });
}

Status cuStreamCreate(Stream **stream, unsigned) {
  Call call;
  *stream = new Stream{&call.context, {}};
  return call.context.objects++, OK;
}

Status cuStreamSynchronize(Stream *stream) {
  Call call;
  for (auto &work : stream->work)
    if (!call.context.broken) work();
  stream->work.clear();
  return call.context.broken;
}

Status cuStreamDestroy_v2(Stream *stream) {
  require(stream->work.empty(), "a stream is destroyed with work waiting");
  delete stream;
  return Call().context.objects--, OK;
}

Status cuLaunchKernel(Launch *function, unsigned blocks, unsigned blocksY, unsigned blocksZ, unsigned threads,
                      unsigned threadsY, unsigned threadsZ, unsigned, Stream *stream, void **list, void **) {
  Call call;
  require(blocks > 0 && threads > 0 && threads <= 1024 && blocksY * blocksZ * threadsY * threadsZ == 1, "a bad grid");
  Arguments arguments(list);
  for (double *buffer : {arguments.in, arguments.out, arguments.constants, arguments.scratch})
    call.requireBuffer(buffer, 0, false);
  call.requireBuffer(arguments.table, 0, false);
  traffic.launches++;
  bool third = ++call.context.launches == 3;
  if (third && call.device == REFUSING) return OUT_OF_RESOURCES;
  if (third && call.device == CRASHING) return call.enqueue(stream, [=] { stream->context->broken = CRASHED; });
  return call.enqueue(stream, [=] { function(blocks, threads, arguments); });
}
}
