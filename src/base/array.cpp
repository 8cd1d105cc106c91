#include "base/array.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace pg_paths {
namespace {

constexpr std::size_t kMappedSize = std::size_t{256} << 10;
constexpr std::size_t kHugePageSize = std::size_t{2} << 20;

void release(std::byte* data, std::size_t size) {
  if (size >= kMappedSize) {
    munmap(data, size);
  } else {
    std::free(data);
  }
}

std::byte* checked_mapping(void* mapping) {
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  return static_cast<std::byte*>(mapping);
}

std::byte* allocate_zeroed(std::size_t size) {
  if (size >= kMappedSize) {
    return checked_mapping(
        mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  }
  void* data = std::calloc(size, 1);
  if (data == nullptr) throw std::bad_alloc();
  return static_cast<std::byte*>(data);
}

}  // namespace

Pages::~Pages() {
  release(data_, size_);
}

void Pages::grow(std::size_t size) {
#ifdef MREMAP_MAYMOVE
  if (size_ >= kMappedSize) {
    data_ = checked_mapping(mremap(data_, size_, size, MREMAP_MAYMOVE));
    size_ = size;
    return;
  }
#endif
  std::byte* grown = allocate_zeroed(size);
  if (size_ > 0) std::memcpy(grown, data_, size_);
  release(data_, size_);
  data_ = grown;
  size_ = size;
}

void Pages::expect_dense_use() {
#ifdef MADV_HUGEPAGE
  if (size_ >= kHugePageSize) madvise(data_, size_, MADV_HUGEPAGE);
#endif
}

}  // namespace pg_paths
