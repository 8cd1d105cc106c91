#include "search/diagram.h"

#include <algorithm>
#include <utility>

namespace pg_paths::search {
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

}  // namespace

template <typename Element>
const Element& Diagram::note(Costs<Element>& costs, Element element) {
  auto& entry = *costs.try_emplace(std::move(element), path_cost_).first;
  entry.second = std::min(entry.second, path_cost_);
  return entry.first;
}

void Diagram::start_path(std::string_view vertex, double cost) {
  path_cost_ = cost;
  least_cost_ = std::min(least_cost_, cost);
  path_end_ = note(vertices_, own(vertex));
}

void Diagram::add_step(std::optional<std::string_view> edge, std::string_view vertex) {
  const std::string_view from = std::exchange(path_end_, note(vertices_, own(vertex)));
  note(arrows_, Arrow{from, path_end_, edge.has_value(), own(edge.value_or(""))});
}

std::pmr::string Diagram::dot() {
  std::pmr::string text =
      own("digraph paths {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
  for (const auto& [name, cost] : vertices_) {
    context_.poll();
    text += "  ";
    append_quoted(name, text, context_);
    append_attributes(nullptr, cost, text);
  }
  for (const auto& [edge, cost] : arrows_) {
    context_.poll();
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

void Diagram::append_attributes(const std::pmr::string* label, double cost,
                                std::pmr::string& text) {
  if (label != nullptr) {
    text += " [label=";
    append_quoted(*label, text, context_);
    text += ']';
  }
  if (cost != kInfinity && costs_tie(cost, least_cost_)) {
    text += " [color=crimson, penwidth=2.5]";
  }
  text += ";\n";
}

}  // namespace pg_paths::search
