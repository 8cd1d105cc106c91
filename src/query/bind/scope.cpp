#include "query/bind/scope.h"

#include <algorithm>
#include <unordered_set>

namespace pg_paths::query {
namespace {

class FreeVariables {
 public:
  std::vector<std::string> take() { return std::move(found_); }

  void collect(const Syntax& node) {
    if (node.kind == Kind::kVariable) note(node.text);
    const bool is_loop = node.kind == Kind::kMap || node.kind == Kind::kQuantified;
    const Syntax* name = is_loop ? node.find(Kind::kName) : nullptr;
    const std::size_t outer = bound_.size();
    for (const Syntax& child : node.children) {
      collect(child);
      // The name comes before the list, but holds only after it.
      if (name != nullptr && &child == name + 1) bound_.emplace_back(name->text);
    }
    bound_.resize(outer);
  }

 private:
  void note(const std::string& name) {
    if (std::find(bound_.begin(), bound_.end(), name) != bound_.end()) return;
    if (seen_.insert(name).second) found_.push_back(name);
  }

  std::vector<std::string_view> bound_;
  std::unordered_set<std::string_view> seen_;
  std::vector<std::string> found_;
};

}  // namespace

const Value* Scope::find(std::string_view name) const {
  const auto found = std::find_if(variables_.rbegin(), variables_.rend(),
                                  [&](const NamedValue& known) { return known.name == name; });
  if (found != variables_.rend()) return &found->value;
  return outer_ != nullptr ? outer_->find(name) : nullptr;
}

NamedValues Scope::visible() const {
  NamedValues all = outer_ != nullptr ? outer_->visible() : NamedValues();
  for (const NamedValue& variable : variables_) {
    std::erase_if(all, [&](const NamedValue& hidden) { return hidden.name == variable.name; });
    if (!is_hidden_name(variable.name)) all.push_back(variable);
  }
  return all;
}

std::vector<std::string> free_variables(const Syntax& expression) {
  FreeVariables variables;
  variables.collect(expression);
  return variables.take();
}

}  // namespace pg_paths::query
