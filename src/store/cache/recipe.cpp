#include "store/cache/recipe.h"

#include <cstring>
#include <type_traits>

#include "pg/sql_text.h"

extern "C" {
#include "access/transam.h"
#include "catalog/namespace.h"
}

namespace pg_paths::store {
namespace {

// Writing and reading go through the same description of each type. A `Stream` has transfer(),
// which copies bytes one way or the other, and bound(), which limits a length.
template <typename Stream>
class Codec {
 public:
  explicit Codec(Stream& stream) : stream_(stream) {}

  void code(Recipe& recipe) { all(recipe.search_path, recipe.column_types, recipe.rules); }

 private:
  template <typename... Parts>
  void all(Parts&... parts) {
    (code(parts), ...);
  }

  void code(WalkRule& rule) {
    all(rule.filter, rule.weight, rule.is_reverse_weight, rule.other_weight,
        rule.other_is_for_loops);
  }
  void code(EdgeRules& rules) { all(rules.forward, rules.reverse); }
  void code(Parameter& parameter) { all(parameter.type, parameter.value); }
  void code(Rules& rules) {
    all(rules.edges, rules.vertex_filters, rules.parameters, rules.null_weight,
        rules.default_weight, rules.allow_negative, rules.allow_times, rules.one_way);
  }

  template <typename T>
  requires std::is_scalar_v<T>
  void code(T& value) { stream_.transfer(&value, sizeof(value)); }

  template <typename T>
  void code(std::optional<T>& value) {
    bool is_set = value.has_value();
    code(is_set);
    if (is_set) code(value ? *value : value.emplace());
  }

  template <typename List>
  requires requires(List list) { list.resize(0); }
  void code(List& list) {
    std::size_t size = list.size();
    code(size);
    list.resize(stream_.bound(size));
    for (auto& element : list) code(element);
  }

  Stream& stream_;
};

struct Output {
  void transfer(const void* value, std::size_t size) {
    bytes.append(static_cast<const char*>(value), size);
  }
  static std::size_t bound(std::size_t length) { return length; }

  std::string bytes;
};

struct Input {
  void transfer(void* value, std::size_t size) {
    if (bound(size) != size) return;
    std::memcpy(value, bytes.data(), size);
    bytes.remove_prefix(size);
  }
  std::size_t bound(std::size_t length) {
    is_whole &= length <= bytes.size();
    return is_whole ? length : 0;
  }

  std::string_view bytes;
  bool is_whole = true;
};

}  // namespace

std::string describe_column_types(const Schema& schema) {
  std::string text;
  const auto add = [&text](const RowSource& rows) {
    for (const Column& column : rows.columns) {
      if (column.type < FirstNormalObjectId) continue;
      text += pg::quote_name(column.name) + " " + std::to_string(column.type) + " ";
    }
    text += ";";
  };
  for (const VertexTable& table : schema.vertex_tables) add(table.rows);
  for (const EdgeTable& table : schema.edge_tables) add(table.rows);
  return text;
}

std::string write_recipe(const Schema& schema, const std::vector<Rules>& rules) {
  Recipe recipe{namespace_search_path, describe_column_types(schema), rules};
  Output output;
  Codec<Output>(output).code(recipe);
  return output.bytes;
}

std::optional<Recipe> read_recipe(std::string_view bytes) {
  Recipe recipe;
  Input input{bytes};
  Codec<Input>(input).code(recipe);
  return input.is_whole && input.bytes.empty() ? std::optional(std::move(recipe)) : std::nullopt;
}

}  // namespace pg_paths::store
