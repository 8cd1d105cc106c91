#include "store/cache/recipe.h"

#include <algorithm>
#include <cstring>
#include <optional>
#include <type_traits>
#include <vector>

#include "pg/memory_context.h"
#include "store/definition/resolve.h"

namespace pg_paths::store {
namespace {

using Term = std::optional<Expression::Portable>;

struct Way {
  Term filter;
  Term weight;
  Term other_weight;
  bool is_one_way = false;
  bool other_is_for_loops = false;
};

struct Recipe {
  Oid user = InvalidOid;
  pg::HeededSettings settings;  // under which the keys were analysed
  std::string topology_key;
  StepPlan plan;                                        // but for what the next two have
  std::vector<std::array<std::optional<Way>, 2>> ways;  // by edge table
  std::vector<Term> vertex_filters;
};

// Writing and reading go through the same description of each type. A `Stream` has transfer(),
// which copies bytes one way or the other, and bound(), which limits a length.
template <typename Stream>
class Codec {
 public:
  explicit Codec(Stream& stream) : stream_(stream) {}

  void code(Recipe& recipe) {
    StepPlan& plan = recipe.plan;
    all(recipe.user, recipe.settings, recipe.topology_key, recipe.ways, recipe.vertex_filters,
        plan.walk, plan.null_cost, plan.trusts_foreign_keys);
  }

 private:
  template <typename... Parts>
  void all(Parts&... parts) {
    (code(parts), ...);
  }

  void code(Way& way) {
    all(way.filter, way.weight, way.other_weight, way.is_one_way, way.other_is_for_loops);
  }
  void code(Expression::Portable& term) {
    Formula::Portable& formula = term.formula;
    all(term.text, term.role.name, term.role.result, term.weight_type, term.can_raise,
        formula.query, formula.inputs, formula.fingerprint, formula.settings);
  }
  void code(Formula::Input& input) { all(input.from, input.column, input.type); }
  void code(pg::HeededSettings& settings) { all(settings.output, settings.zones); }

  template <typename T>
  requires std::is_scalar_v<T>
  void code(T& value) { stream_.transfer(&value, sizeof(value)); }

  template <typename T>
  void code(std::optional<T>& value) {
    bool is_set = value.has_value();
    code(is_set);
    if (is_set) code(value ? *value : value.emplace());
  }

  template <typename T, std::size_t kSize>
  void code(std::array<T, kSize>& values) {
    for (T& value : values) code(value);
  }

  void code(std::string& text) {
    code_size(text);
    stream_.transfer(text.data(), text.size());
  }

  template <typename T>
  void code(std::vector<T>& list) {
    code_size(list);
    for (T& element : list) code(element);
  }

  template <typename List>
  void code_size(List& list) {
    std::size_t size = list.size();
    code(size);
    list.resize(stream_.bound(size));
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

Term term_of(const Expression* expression) {
  return expression != nullptr ? Term(expression->portable()) : std::nullopt;
}

std::optional<Way> way_of(const std::optional<WalkPlan>& way) {
  if (!way) return std::nullopt;
  return Way{term_of(way->filter), term_of(way->weight), term_of(way->other_weight),
             way->is_one_way, way->other_is_for_loops};
}

// Makes the expressions of one table, of which equal ones must be the same object.
class TableExpressions {
 public:
  TableExpressions(const Schema& schema, Scope scope,
                   std::vector<std::shared_ptr<const Expression>>& made)
      : from_(NameResolver(schema, scope, {}).from_clause(true)),
        made_(made),
        first_(made.size()) {}

  const Expression* of(const Term& term) {
    if (!term) return nullptr;
    for (const auto& known : std::span(made_).subspan(first_)) {
      if (known->role() == term->role && known->fingerprint() == term->formula.fingerprint) {
        return known.get();
      }
    }
    return made_.emplace_back(std::make_shared<const Expression>(*term, from_)).get();
  }

  std::optional<WalkPlan> of(const std::optional<Way>& way) {
    if (!way) return std::nullopt;
    return WalkPlan{of(way->filter), of(way->weight), of(way->other_weight), way->is_one_way,
                    way->other_is_for_loops};
  }

 private:
  FromClause from_;
  std::vector<std::shared_ptr<const Expression>>& made_;
  std::size_t first_;
};

}  // namespace

std::string write_recipe(const ReadPlan& read_plan, const StepPlan& plan) {
  if (!read_plan.sources().traits.is_built_in || !is_built_in(plan)) return {};
  const pg::ScratchMemory scratch;
  Recipe recipe{
      read_plan.user(), read_plan.sources().settings, read_plan.topology_key(), plan, {}, {}};
  for (const TablePlan& table : plan.tables) {
    recipe.ways.push_back({way_of(table.forward), way_of(table.reverse)});
  }
  for (const Expression* filter : plan.vertex_filters)
    recipe.vertex_filters.push_back(term_of(filter));
  Output output;
  Codec<Output>(output).code(recipe);
  return output.bytes;
}

std::shared_ptr<const ReadPlan> read_recipe(const std::string& graph, std::string_view bytes) {
  Recipe recipe;
  Input input{bytes};
  Codec<Input>(input).code(recipe);
  if (!input.is_whole || !input.bytes.empty()) return nullptr;

  const pg::PinnedSettings pinned(recipe.settings);
  const std::shared_ptr<const Schema> schema = resolve_named_graph(graph);
  auto sources = std::make_shared<const SourcePlans>(schema, false, Reader::kWorker);
  if (sources->key != recipe.topology_key) return nullptr;

  std::vector<std::shared_ptr<const Expression>> made;
  StepPlan& plan = recipe.plan;
  // A bad cost is for the search that meets it to report.
  plan.checks_costs = false;
  for (const auto& [forward, reverse] : recipe.ways) {
    TableExpressions table(*schema, {Scope::Kind::kForwardStep, plan.tables.size()}, made);
    plan.tables.push_back({table.of(forward), table.of(reverse)});
  }
  for (const Term& filter : recipe.vertex_filters) {
    TableExpressions table(*schema, {Scope::Kind::kVertex, plan.vertex_filters.size()}, made);
    plan.vertex_filters.push_back(table.of(filter));
  }
  return std::make_shared<const ReadPlan>(std::move(sources), recipe.user, std::move(plan), made);
}

}  // namespace pg_paths::store
