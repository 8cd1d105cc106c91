#pragma once

// A few values, of which the least recently used go first when there are too many or they are too
// large. A search is linear, so a value needs no key: its owner says what fits.

#include <cstddef>
#include <list>
#include <optional>
#include <utility>

namespace pg_paths {

template <typename T>
class Lru {
 public:
  explicit Lru(std::size_t max_count) : max_count_(max_count) {}

  // The most recently used value that fits, which counts as a use. Null if there is none. The
  // pointer holds until the value is removed, so copy what is needed before running users' code.
  template <typename Predicate>
  T* find(Predicate fits) {
    for (auto value = values_.begin(); value != values_.end(); ++value) {
      if (!fits(std::as_const(*value))) continue;
      values_.splice(values_.begin(), values_, value);
      return &values_.front();
    }
    return nullptr;
  }

  // Likewise, but hands the value over.
  template <typename Predicate>
  std::optional<T> take(Predicate fits) {
    if (find(fits) == nullptr) return std::nullopt;
    std::optional<T> value(std::move(values_.front()));
    values_.pop_front();
    return value;
  }

  void put(T value) {
    values_.push_front(std::move(value));
    if (values_.size() > max_count_) values_.pop_back();
  }

  // Also keeps the values' sizes within `max_bytes`. One that is larger by itself displaces none.
  template <typename SizeOf>
  void put(T value, std::size_t max_bytes, SizeOf size_of) {
    if (size_of(std::as_const(value)) <= max_bytes) put(std::move(value));
    std::size_t bytes = 0;
    erase_if([&](const T& kept) {
      bytes += size_of(kept);
      return bytes > max_bytes;
    });
  }

  template <typename Predicate>
  void erase_if(Predicate is_unwanted) {
    values_.remove_if(is_unwanted);
  }

  // Most recently used first.
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }
  std::size_t size() const { return values_.size(); }

 private:
  std::size_t max_count_;
  std::list<T> values_;
};

}  // namespace pg_paths
