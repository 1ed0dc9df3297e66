// Maps log files, and copies out of the mappings on any thread.
//
// Electron refuses a buffer that is backed by a mapping, so JavaScript holds only a handle. Touching a page
// that was truncated away raises SIGBUS; the copy is guarded so that this becomes a `false`.
#define NAPI_VERSION 8
#include <node_api.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#define MAX_MAPPINGS 4096
// Touching one page maps its neighbours too, but none outside the aligned region of this size.
#define REGION ((uintptr_t)2 << 20)

static struct { char *base; size_t size; } mappings[MAX_MAPPINGS];
static pthread_mutex_t table_lock = PTHREAD_MUTEX_INITIALIZER;
static struct sigaction previous_handler;
static __thread sigjmp_buf *volatile way_out;

// The regions that this thread last copied from. They stay resident, as the next row is likely to lie there too.
static __thread struct { int handle; uintptr_t from, to; } held;

// Lets go of the regions held before, or scattered copies would in time make the whole file resident.
static void hold(int handle, const char *source, size_t length) {
  uintptr_t from = (uintptr_t)source, to = from + length;
  if (handle == held.handle && from >= held.from && to <= held.to) return;
  // That file may have been unmapped since, and advice to the memory now in its place would erase it.
  pthread_mutex_lock(&table_lock);
  uintptr_t base = (uintptr_t)mappings[held.handle].base, end = base + mappings[held.handle].size;
  uintptr_t low = held.from > base ? held.from : base, high = held.to < end ? held.to : end;
  if (base && low < high) madvise((void *)low, high - low, MADV_DONTNEED);
  pthread_mutex_unlock(&table_lock);
  held.handle = handle, held.from = from & -REGION, held.to = (to + REGION - 1) & -REGION;
}

static bool is_mapped(const char *address) {
  for (int i = 0; i < MAX_MAPPINGS; i++)
    if (mappings[i].base && address >= mappings[i].base && address < mappings[i].base + mappings[i].size) return true;
  return false;
}

static void on_bus_error(int number, siginfo_t *info, void *context) {
  if (is_mapped(info->si_addr) && way_out) siglongjmp(*way_out, 1);
  if (previous_handler.sa_flags & SA_SIGINFO) previous_handler.sa_sigaction(number, info, context);
  else if (previous_handler.sa_handler == SIG_DFL) signal(number, SIG_DFL), raise(number);
  else if (previous_handler.sa_handler != SIG_IGN) previous_handler.sa_handler(number);
}

static void install_handler(void) {
  // SA_NODEFER spares each copy the system call that would save the signal mask.
  struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK};
  sigaction(SIGBUS, &action, &previous_handler);
}

static bool guarded_copy(void *target, const char *source, size_t length) {
  sigjmp_buf here;
  if (sigsetjmp(here, 0)) return way_out = NULL, false;
  way_out = &here;
  __asm__ volatile("" ::: "memory");
  memcpy(target, source, length);
  __asm__ volatile("" ::: "memory");
  return way_out = NULL, true;
}

// Reads two integer arguments, -1 where there is none, and returns the third as it is.
static napi_value arguments(napi_env env, napi_callback_info call, int64_t *first, int64_t *second) {
  size_t count = 3;
  napi_value values[3];
  napi_get_cb_info(env, call, &count, values, NULL, NULL);
  if (napi_get_value_int64(env, values[0], first) != napi_ok) *first = -1;
  if (napi_get_value_int64(env, values[1], second) != napi_ok) *second = -1;
  return values[2];
}

// map(descriptor, size): a handle, or -1.
static napi_value map(napi_env env, napi_callback_info call) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, install_handler);
  int64_t descriptor, size;
  arguments(env, call, &descriptor, &size);
  pthread_mutex_lock(&table_lock);
  int handle = 0;
  while (handle < MAX_MAPPINGS && mappings[handle].base) handle++;
  char *base = handle < MAX_MAPPINGS && size > 0 ? mmap(NULL, size, PROT_READ, MAP_SHARED, descriptor, 0) : MAP_FAILED;
  if (base == MAP_FAILED) handle = -1;
  else mappings[handle].size = size, mappings[handle].base = base;
  pthread_mutex_unlock(&table_lock);
  napi_value result;
  napi_create_int32(env, handle, &result);
  return result;
}

// copy(handle, position, target): whether the Uint8Array was filled.
static napi_value copy(napi_env env, napi_callback_info call) {
  int64_t handle, position;
  napi_value array = arguments(env, call, &handle, &position), result;
  size_t length;
  void *target;
  bool done = handle >= 0 && handle < MAX_MAPPINGS && mappings[handle].base && position >= 0 &&
              napi_get_typedarray_info(env, array, NULL, &length, &target, NULL, NULL) == napi_ok &&
              position + length <= mappings[handle].size;
  if (done) {
    char *source = mappings[handle].base + position;
    hold(handle, source, length);
    done = guarded_copy(target, source, length);
  }
  napi_get_boolean(env, done, &result);
  return result;
}

// unmap(handle): only when no thread can still copy from it.
static napi_value unmap(napi_env env, napi_callback_info call) {
  int64_t handle, unused;
  arguments(env, call, &handle, &unused);
  if (handle < 0 || handle >= MAX_MAPPINGS) return NULL;
  pthread_mutex_lock(&table_lock);
  if (mappings[handle].base) munmap(mappings[handle].base, mappings[handle].size);
  mappings[handle].base = NULL;
  pthread_mutex_unlock(&table_lock);
  return NULL;
}

NAPI_MODULE_INIT() {
  napi_property_descriptor functions[] = {
      {.utf8name = "map", .method = map}, {.utf8name = "copy", .method = copy}, {.utf8name = "unmap", .method = unmap}};
  napi_define_properties(env, exports, 3, functions);
  return exports;
}
