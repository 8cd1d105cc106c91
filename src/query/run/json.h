#pragma once

// Reads and writes jsonb in its stored form, which never changes between server versions. The
// server's own constructors unpack every part into a tree many times its size, and neither count
// that memory nor look for a cancel. Copying the parts as they are does both.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "pg/server.h"

namespace pg_paths::query {

// A view of a jsonb or of a part of one.
class Json {
 public:
  enum class Type : std::uint8_t { kNull, kBoolean, kNumber, kString, kList, kMap };

  Json() = default;
  // Valid as long as the datum and the current memory context.
  explicit Json(Datum jsonb);
  explicit Json(NullableDatum jsonb) : Json(jsonb.isnull ? Json() : Json(jsonb.value)) {}
  static Json of_text(std::string_view text);
  static Json of_number(Datum numeric);

  Type type() const;
  bool is(Type wanted) const { return type() == wanted; }

  bool truth() const;
  Datum number() const { return PointerGetDatum(bytes_.data()); }
  std::string_view text() const { return bytes_; }

  // Of a list or a map. A map's keys are sorted by length and then bytewise.
  std::size_t size() const;
  Json item(std::size_t position) const { return child(position); }
  std::string_view key(std::size_t position) const { return child(position).text(); }
  Json field(std::size_t position) const { return child(size() + position); }
  std::optional<Json> find(std::string_view wanted) const;

  // A jsonb in the current memory context.
  Datum datum() const;

 private:
  friend class JsonWriter;

  Json(std::uint32_t entry_type, std::string_view bytes) : entry_type_(entry_type), bytes_(bytes) {}
  Json child(std::size_t position) const;

  std::uint32_t entry_type_ = 0x40000000;  // JENTRY_ISNULL
  std::string_view bytes_;
};

// Has no destructor: its memory belongs to the context that it is given.
class JsonWriter {
 public:
  explicit JsonWriter(MemoryContext memory = CurrentMemoryContext) : memory_(memory) {}

  // Throws once the whole is too large.
  void add(const Json& item);
  void add_items(const Json& list, std::size_t first, std::size_t end);

  // In the current memory context.
  Datum list() const;

  // Sorts the fields. Of equal keys the last counts.
  static Datum map(std::span<std::pair<std::string_view, Json>> fields);

 private:
  friend class Json;

  struct Buffer {
    char* bytes = nullptr;
    std::size_t size = 0;
    std::size_t capacity = 0;
  };

  void append(Buffer& buffer, std::string_view bytes) const;
  Datum finish(std::uint32_t header) const;

  MemoryContext memory_;
  Buffer entries_;
  Buffer data_;
};

// Throws if a query may not make a list, map or string of so many bytes, or has no memory left.
void check_value_size(std::size_t bytes);

// Throws for a string that one uninterrupted call would take too long over.
void check_string_size(std::size_t bytes);

}  // namespace pg_paths::query
