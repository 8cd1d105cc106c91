#include "store/open/vertex_values.h"

#include <charconv>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory_context.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
}

namespace pg_paths::store {
namespace {

constexpr const char* kUseText = "Pass the vertices as text, which works for any key.";

bool is_number(Oid type) {
  return type == NUMERICOID || type == FLOAT8OID || type == FLOAT4OID || type == OIDOID;
}

// Takes 7, 7.00 and 7e+15, but not 7.5.
std::int64_t whole_number(std::string_view key) {
  if (key.find("e+") != std::string_view::npos) {
    double value = 0;
    std::from_chars(key.data(), key.data() + key.size(), value);
    if (value == std::trunc(value) && std::abs(value) < 0x1p63) {
      return static_cast<std::int64_t>(value);
    }
  }
  std::int64_t number = 0;
  const auto parsed = std::from_chars(key.data(), key.data() + key.size(), number);
  const std::string_view rest = key.substr(parsed.ptr - key.data());
  if (parsed.ec != std::errc{} || rest.find_first_not_of(".0") != std::string_view::npos) {
    throw Error(sqlstate::kNumericValueOutOfRange, "vertex " + in_quotes(key) + " is not a bigint",
                kUseText);
  }
  return number;
}

}  // namespace

VertexValues::VertexValues(const Schema& schema, Oid type) : type_(type), key_type_(type) {
  if (type_ == TEXTOID || schema.spaces.empty()) return;
  const KeySpace& space = schema.spaces.front();
  is_composite_ = !space.parts.empty();
  key_type_ = is_composite_ ? space.parts[space.id_part].type : space.type;
  if (is_composite_) spelling_ = Spelling::kIdAlone;
  const auto name = [](Oid named) {
    return std::string(pg::call([&] { return format_type_be(named); }));
  };
  if (schema.vertex_tables.size() > 1 || schema.spaces.size() > 1) {
    throw error_about_vertices(
        schema, sqlstate::kDatatypeMismatch,
        "a graph with several vertex tables has no " + name(type_) + " vertices",
        "Pass the vertices as text, in the form 'label/key'.");
  }
  if (key_type_ != type_ && !(type_ == INT8OID && is_number(key_type_))) {
    throw error_about_vertices(
        schema, sqlstate::kDatatypeMismatch,
        "the graph's vertex keys have type " + name(key_type_) + ", not " + name(type_), kUseText);
  }
}

std::vector<graph::VertexId> VertexValues::find(OpenGraph& graph, Datum value) {
  if (graph.schema().spaces.empty()) return {};
  if (type_ == TEXTOID) {
    NamedVertices found = find_vertices_by_name(graph, pg::text_view(value));
    // A vertex with a key of one column has no say: both spellings write it alike.
    const bool has_say =
        !found.vertices.empty() &&
        (found.spelling == Spelling::kIdAlone ||
         !graph.schema().spaces[graph.vertex_key(found.vertices.front()).space].parts.empty());
    if (has_say && spelling_ != Spelling::kWholeKey) spelling_ = found.spelling;
    return std::move(found.vertices);
  }
  if (type_ != key_type_) {
    return find_vertices_by_key(graph, 0, std::to_string(DatumGetInt64(value))).vertices;
  }
  if (is_composite_) return graph.find_vertices_by_id(0, value);
  const std::optional<graph::VertexId> vertex = graph.find_vertex(0, value);
  return vertex ? std::vector{*vertex} : std::vector<graph::VertexId>();
}

std::vector<graph::VertexId> VertexValues::find_all(OpenGraph& graph, Datum array) {
  const pg::ScratchMemory scratch;
  const pg::Elements elements = pg::array_elements(array);
  std::vector<graph::VertexId> vertices;
  // An id that is repeated would otherwise cost all its vertices each time.
  std::unordered_set<graph::VertexId> firsts;
  for (std::size_t i = 0; i < elements.values.size(); ++i) {
    pg::check_interrupts();
    if (elements.nulls[i]) continue;
    const std::vector<graph::VertexId> found = find(graph, elements.values[i]);
    if (found.size() > 1 && !firsts.insert(found.front()).second) continue;
    vertices.insert(vertices.end(), found.begin(), found.end());
  }
  return vertices;
}

Datum VertexValues::value(const OpenGraph& graph, graph::VertexId vertex) {
  if (type_ != TEXTOID && type_ == key_type_) {
    return is_composite_ ? vertex_id(graph, vertex).value : graph.vertex_key(vertex).value;
  }
  text_.clear();
  append_vertex_name(graph, vertex, text_, spelling_.value_or(Spelling::kWholeKey));
  return type_ == TEXTOID ? pg::make_text(text_) : Int64GetDatum(whole_number(text_));
}

}  // namespace pg_paths::store
