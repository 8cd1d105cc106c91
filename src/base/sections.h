#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "base/array.h"

namespace pg_paths {

// The storage of an immutable structure: a list of arrays that hold no pointers, so that the same
// reader serves private memory and a file mapped by many processes. Copies share the bytes.
class Sections {
 public:
  template <typename T>
  void add(Array<T>&& array) {
    const auto bytes = std::as_bytes(std::span<const T>(array.data(), array.size()));
    adopt(bytes, std::move(array).release());
  }

  // `bytes` must be aligned for the values in it, and live as long as `owner`.
  void add(std::span<const std::byte> bytes, std::shared_ptr<const void> owner) {
    sections_.push_back({bytes, std::move(owner)});
  }

  void append(const Sections& others) {
    sections_.insert(sections_.end(), others.sections_.begin(), others.sections_.end());
  }

  Sections slice(std::size_t first, std::size_t end) const {
    Sections part;
    for (std::size_t i = first; i < end; ++i) part.sections_.push_back(sections_.at(i));
    return part;
  }

  std::size_t count() const { return sections_.size(); }
  std::span<const std::byte> bytes(std::size_t i) const { return sections_.at(i).bytes; }

  std::size_t total_bytes() const {
    std::size_t total = 0;
    for (const Section& section : sections_) total += section.bytes.size();
    return total;
  }

 private:
  void adopt(std::span<const std::byte> bytes, Pages pages);

  struct Section {
    std::span<const std::byte> bytes;
    std::shared_ptr<const void> owner;
  };
  std::vector<Section> sections_;
};

// Takes arrays out in the order in which they were added.
class SectionReader {
 public:
  explicit SectionReader(const Sections& sections) : sections_(sections) {}

  template <typename T>
  std::span<const T> next() {
    const std::span<const std::byte> bytes = sections_.bytes(position_++);
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
  }

 private:
  const Sections& sections_;
  std::size_t position_ = 0;
};

}  // namespace pg_paths
