#include "base/array.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace pg_paths {
namespace {

constexpr std::size_t kLeastMappedSize = std::size_t{512} << 10;

void release(std::byte* data, std::size_t size) {
  if (size >= kLeastMappedSize) {
    munmap(data, size);
  } else {
    std::free(data);
  }
}

std::byte* accept_mapping(void* mapping, std::size_t size) {
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  prefer_huge_pages(mapping, size);
  return static_cast<std::byte*>(mapping);
}

std::byte* allocate_zeroed(std::size_t size) {
  if (size >= kLeastMappedSize) {
    return accept_mapping(
        mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), size);
  }
  void* data = std::calloc(size, 1);
  if (data == nullptr) throw std::bad_alloc();
  return static_cast<std::byte*>(data);
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* mapping, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  madvise(mapping, size, MADV_HUGEPAGE);
#endif
}

Pages::~Pages() {
  release(data_, size_);
}

void Pages::grow(std::size_t size) {
  if (size <= size_) return;
  if (size >= kLeastMappedSize) size = (size + kHugePageSize - 1) / kHugePageSize * kHugePageSize;
#ifdef MREMAP_MAYMOVE
  if (size_ >= kLeastMappedSize) {
    data_ = accept_mapping(mremap(data_, size_, size, MREMAP_MAYMOVE), size);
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

}  // namespace pg_paths
