// The aggregate paths_to_dot.

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <memory_resource>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/settings.h"
#include "search/core/costs.h"

extern "C" {
#include "utils/lsyscache.h"
}

namespace pg_paths::api {
namespace {

// Graphviz reads backslash escapes and HTML entities even inside quotes.
void append_quoted(std::string_view text, std::pmr::string& dot, Context& context) {
  // SVG has no place for a control character, so it is shown by its symbol.
  constexpr int kControlPictures = 0x2400;
  dot += '"';
  for (const char character : text) {
    context.poll();
    if (character == '"' || character == '\\') {
      dot.append({'\\', character});
    } else if (character == '&') {
      dot += "&amp;";
    } else if (character == '\n') {
      dot += "\\n";
    } else if (static_cast<unsigned char>(character) < ' ') {
      dot += "&#" + std::to_string(kControlPictures + character) + ";";
    } else {
      dot += character;
    }
  }
  dot += '"';
}

// The union of some paths. It is kept sorted, so the order of the rows does not show.
class Drawing {
 public:
  // The cost is infinite if it is not known.
  void add_path(const pg::Elements& vertices, Oid vertex_type, const pg::Elements& edges,
                double cost) {
    std::string_view previous;
    for (std::size_t i = 0; i < vertices.values.size(); ++i) {
      pg::check_interrupts();
      if (vertices.nulls[i]) {
        throw Error(sqlstate::kNullValueNotAllowed, "vertices has a NULL element",
                    "Give each vertex a name.");
      }
      const std::string_view name =
          note(vertices_, own(pg::output_text(vertices.values[i], vertex_type)), cost);
      if (i > 0) {
        const bool has_key = !edges.values.empty() && !edges.nulls[i - 1];
        const std::string_view key = has_key ? pg::text_view(edges.values[i - 1]) : "";
        note(edges_, Edge{previous, name, has_key, own(key)}, cost);
      }
      previous = name;
    }
    least_cost_ = std::min(least_cost_, cost);
  }

  std::pmr::string dot() {
    std::pmr::string text =
        own("digraph paths {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for (const auto& [name, cost] : vertices_) {
      pg::check_interrupts();
      text += "  ";
      append_quoted(name, text, context_);
      append_attributes(nullptr, cost, text);
    }
    for (const auto& [edge, cost] : edges_) {
      pg::check_interrupts();
      const auto& [from, to, has_key, key] = edge;
      text += "  ";
      append_quoted(from, text, context_);
      text += " -> ";
      append_quoted(to, text, context_);
      append_attributes(has_key ? &key : nullptr, cost, text);
    }
    text += '}';
    return text;
  }

 private:
  // From, to, whether it has a key, and the key.
  using Edge = std::tuple<std::string_view, std::string_view, bool, std::pmr::string>;

  // With the least cost of the paths through each.
  template <typename Element>
  using Costs = std::pmr::map<Element, double>;

  std::pmr::string own(std::string_view text) { return std::pmr::string(text, &context_.memory()); }

  template <typename Element>
  static const Element& note(Costs<Element>& costs, Element element, double cost) {
    auto& entry = *costs.try_emplace(std::move(element), cost).first;
    entry.second = std::min(entry.second, cost);
    return entry.first;
  }

  void append_attributes(const std::pmr::string* label, double cost, std::pmr::string& text) {
    if (label != nullptr) {
      text += " [label=";
      append_quoted(*label, text, context_);
      text += ']';
    }
    if (cost != search::kInfinity && search::costs_tie(cost, least_cost_)) {
      text += " [color=crimson, penwidth=2.5]";
    }
    text += ";\n";
  }

  Context context_ = pg::make_context();
  Costs<std::pmr::string> vertices_{&context_.memory()};
  Costs<Edge> edges_{&context_.memory()};
  double least_cost_ = search::kInfinity;
};

MemoryContext aggregate_context(FunctionCallInfo fcinfo) {
  MemoryContext context = nullptr;
  if (AggCheckCallContext(fcinfo, &context) == 0) {
    throw Error(sqlstate::kFeatureNotSupported, "this function is part of an aggregate",
                "Call paths_to_dot().");
  }
  return context;
}

}  // namespace

PG_PATHS_FUNCTION(pg_paths_draw_path) {
  MemoryContext context = aggregate_context(fcinfo);
  auto* drawing = PG_ARGISNULL(0) ? nullptr : reinterpret_cast<Drawing*>(PG_GETARG_POINTER(0));
  if (PG_ARGISNULL(1)) {
    fcinfo->isnull = drawing == nullptr;
    PG_RETURN_POINTER(drawing);
  }
  const pg::Elements vertices = pg::array_elements(PG_GETARG_DATUM(1));
  const pg::Elements edges =
      PG_ARGISNULL(2) ? pg::Elements{} : pg::array_elements(PG_GETARG_DATUM(2));
  if (!PG_ARGISNULL(2) && edges.values.size() + 1 != vertices.values.size()) {
    throw Error(sqlstate::kInvalidParameterValue,
                "a path of " + std::to_string(vertices.values.size()) + " vertices cannot have " +
                    std::to_string(edges.values.size()) + " edges",
                "Pass the vertices and edges of one path row, or NULL for the edges.");
  }
  const bool has_cost = !PG_ARGISNULL(3) && !std::isnan(PG_GETARG_FLOAT8(3));
  const Oid vertex_type =
      pg::call([&] { return get_base_element_type(get_fn_expr_argtype(fcinfo->flinfo, 1)); });
  if (drawing == nullptr) drawing = pg::give_to_context(context, std::make_unique<Drawing>());
  drawing->add_path(vertices, vertex_type, edges,
                    has_cost ? PG_GETARG_FLOAT8(3) : search::kInfinity);
  PG_RETURN_POINTER(drawing);
}

PG_PATHS_FUNCTION(pg_paths_finish_drawing) {
  aggregate_context(fcinfo);
  const std::pmr::string dot = reinterpret_cast<Drawing*>(PG_GETARG_POINTER(0))->dot();
  if (dot.size() > MaxAllocSize - VARHDRSZ) {
    throw Error(sqlstate::kProgramLimitExceeded, "the drawing is longer than a text can be",
                "Draw fewer paths.");
  }
  return pg::make_text(dot);
}

}  // namespace pg_paths::api
