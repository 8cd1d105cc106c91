#include "query/run/json.h"

#include <algorithm>
#include <cstring>
#include <string>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/settings.h"
#include "query/run/execution.h"

extern "C" {
#include "utils/jsonb.h"
}

namespace pg_paths::query {
namespace {

constexpr std::size_t kMegabyte = std::size_t{1} << 20U;
// Smaller values are not worth counting.
constexpr std::size_t kAlwaysFits = kMegabyte / 4;
constexpr std::size_t kMaxValueBytes = 255 * kMegabyte;  // as much as a jsonb can hold
constexpr std::size_t kMaxStringBytes = 4 * kMegabyte;

const JsonbContainer* as_container(std::string_view bytes) {
  return reinterpret_cast<const JsonbContainer*>(bytes.data());
}

bool is_aligned(std::uint32_t entry_type) {
  return entry_type == JENTRY_ISNUMERIC || entry_type == JENTRY_ISCONTAINER;
}

bool key_is_less(std::string_view left, std::string_view right) {
  return left.size() != right.size() ? left.size() < right.size() : left < right;
}

char* copy_in_pieces(char* to, std::string_view bytes) {
  for (; !bytes.empty(); pg::check_interrupts()) {
    const std::size_t piece = std::min(bytes.size(), kMegabyte);
    std::memcpy(to, bytes.data(), piece);
    to += piece;
    bytes.remove_prefix(piece);
  }
  return to;
}

// With a header of four bytes.
const varlena* unpacked(Datum value) {
  auto* stored = reinterpret_cast<varlena*>(DatumGetPointer(value));
  return VARATT_IS_EXTENDED(stored) ? pg::call([&] { return pg_detoast_datum(stored); }) : stored;
}

}  // namespace

Json::Json(Datum jsonb) {
  const varlena* whole = unpacked(jsonb);
  *this = {JENTRY_ISCONTAINER,
           {reinterpret_cast<const char*>(whole) + VARHDRSZ, VARSIZE(whole) - VARHDRSZ}};
  if (JsonContainerIsScalar(as_container(bytes_))) *this = child(0);
}

Json Json::of_text(std::string_view text) {
  return {JENTRY_ISSTRING, text};
}

Json Json::of_number(Datum numeric) {
  const varlena* whole = unpacked(numeric);
  return {JENTRY_ISNUMERIC, {reinterpret_cast<const char*>(whole), VARSIZE(whole)}};
}

Json::Type Json::type() const {
  switch (entry_type_) {
    case JENTRY_ISNULL:
      return Type::kNull;
    case JENTRY_ISNUMERIC:
      return Type::kNumber;
    case JENTRY_ISSTRING:
      return Type::kString;
    case JENTRY_ISCONTAINER:
      return JsonContainerIsArray(as_container(bytes_)) ? Type::kList : Type::kMap;
    default:
      return Type::kBoolean;
  }
}

bool Json::truth() const {
  return entry_type_ == JENTRY_ISBOOL_TRUE;
}

std::size_t Json::size() const {
  return JsonContainerSize(as_container(bytes_));
}

Json Json::child(std::size_t position) const {
  const JsonbContainer* container = as_container(bytes_);
  const std::size_t entries = JsonContainerIsObject(container) ? 2 * size() : size();
  const JEntry entry = container->children[position];
  std::size_t begin = getJsonbOffset(container, static_cast<int>(position));
  const std::size_t end = JBE_OFFLENFLD(entry) + (JBE_HAS_OFF(entry) ? 0 : begin);
  const std::uint32_t entry_type = entry & JENTRY_TYPEMASK;
  if (is_aligned(entry_type)) begin = INTALIGN(begin);
  return {entry_type, bytes_.substr(sizeof(JEntry) * (1 + entries) + begin, end - begin)};
}

std::optional<Json> Json::find(std::string_view wanted) const {
  for (std::size_t low = 0, high = size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    const std::string_view candidate = key(middle);
    if (candidate == wanted) return field(middle);
    if (key_is_less(candidate, wanted)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return std::nullopt;
}

Datum Json::datum() const {
  const bool is_container = entry_type_ == JENTRY_ISCONTAINER;
  const std::size_t size = VARHDRSZ + (is_container ? 0 : 2 * sizeof(JEntry)) + bytes_.size();
  auto* jsonb = static_cast<Jsonb*>(pg::call([&] { return palloc(size); }));
  SET_VARSIZE(jsonb, size);
  if (!is_container) {
    jsonb->root.header = 1 | JB_FARRAY | JB_FSCALAR;
    jsonb->root.children[0] = entry_type_ | JENTRY_HAS_OFF | bytes_.size();
  }
  copy_in_pieces(reinterpret_cast<char*>(jsonb) + size - bytes_.size(), bytes_);
  return PointerGetDatum(jsonb);
}

void JsonWriter::append(Buffer& buffer, std::string_view bytes) const {
  if (buffer.size + bytes.size() > buffer.capacity) {
    check_value_size(entries_.size + data_.size + bytes.size());
    constexpr std::size_t kLeastRoom = 64;
    buffer.capacity = buffer.size + bytes.size() + std::max(buffer.size / 2, kLeastRoom);
    buffer.bytes = static_cast<char*>(pg::call([&] {
      return buffer.bytes != nullptr ? repalloc(buffer.bytes, buffer.capacity)
                                     : MemoryContextAlloc(memory_, buffer.capacity);
    }));
  }
  copy_in_pieces(buffer.bytes + buffer.size, bytes);
  buffer.size += bytes.size();
}

void JsonWriter::add(const Json& item) {
  const std::size_t begin = data_.size;
  if (is_aligned(item.entry_type_)) append(data_, {"\0\0\0", INTALIGN(begin) - begin});
  append(data_, item.bytes_);
  const bool has_offset = entries_.size / sizeof(JEntry) % JB_OFFSET_STRIDE == 0;
  const JEntry entry =
      item.entry_type_ | (has_offset ? JENTRY_HAS_OFF | data_.size : data_.size - begin);
  append(entries_, {reinterpret_cast<const char*>(&entry), sizeof(entry)});
}

void JsonWriter::add_items(const Json& list, std::size_t first, std::size_t end) {
  for (std::size_t i = first; i < end; ++i) add(list.item(i));
}

Datum JsonWriter::finish(std::uint32_t header) const {
  const std::size_t size = VARHDRSZ + sizeof(header) + entries_.size + data_.size;
  check_value_size(size);
  auto* jsonb = static_cast<Jsonb*>(pg::call([&] { return palloc(size); }));
  SET_VARSIZE(jsonb, size);
  jsonb->root.header = header;
  char* data = copy_in_pieces(reinterpret_cast<char*>(jsonb->root.children),
                              {entries_.bytes, entries_.size});
  copy_in_pieces(data, {data_.bytes, data_.size});
  return PointerGetDatum(jsonb);
}

Datum JsonWriter::list() const {
  return finish(JB_FARRAY | (entries_.size / sizeof(JEntry)));
}

Datum JsonWriter::map(std::span<std::pair<std::string_view, Json>> fields) {
  std::reverse(fields.begin(), fields.end());
  std::stable_sort(fields.begin(), fields.end(), [](const auto& left, const auto& right) {
    return key_is_less(left.first, right.first);
  });
  const auto same_key = [](const auto& left, const auto& right) {
    return left.first == right.first;
  };
  fields = {fields.begin(), std::unique(fields.begin(), fields.end(), same_key)};
  JsonWriter writer;
  for (const auto& [key, value] : fields) writer.add(Json::of_text(key));
  for (const auto& [key, value] : fields) writer.add(value);
  return writer.finish(JB_FOBJECT | fields.size());
}

void check_string_size(std::size_t bytes) {
  if (bytes <= kMaxStringBytes) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              "string of " + std::to_string(bytes) + " bytes is too long for this function",
              "The limit is 4 MB. Return the string, and work on it in SQL.");
}

void check_value_size(std::size_t bytes) {
  if (bytes <= kAlwaysFits) return;
  const std::size_t limit = std::clamp(pg::work_mem_limit() / 4, kAlwaysFits, kMaxValueBytes);
  if (bytes > limit) {
    throw Error(sqlstate::kProgramLimitExceeded,
                "list, map or string is larger than " + std::to_string(limit / 1024) + " kB",
                "The limit is a quarter of pg_paths.work_mem, and at most 255 MB. Return rows "
                "instead of one large value, or make it in smaller parts.");
  }
  Execution::check_memory(bytes);
}

}  // namespace pg_paths::query
