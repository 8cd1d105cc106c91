#include "query/bind/scope.h"

#include <algorithm>
#include <unordered_set>
#include "pg/guard.h"

namespace pg_paths::query {
namespace {

class FreeVariables {
 public:
  std::vector<std::string> take() { return std::move(found_); }

  void collect(const Syntax& node) {
    pg::check_interrupts();
    if (node.kind == Kind::kVariable) note(node.text);
    if (node.kind == Kind::kVertex || node.kind == Kind::kEdge) {
      if (const Syntax* name = node.find(Kind::kName)) note(name->text);
    }
    const std::size_t outer = bound_.size();
    for (std::size_t i = 0; i < node.children.size(); ++i) {
      collect(node[i]);
      if (node.kind == Kind::kLambda && node[i].kind == Kind::kName)
        bound_.emplace_back(node[i].text);
      if ((node.kind == Kind::kReduce || node.kind == Kind::kAllReduce) && i == 3) {
        bound_.insert(bound_.end(), {node[0].text, node[2].text});
      }
      // The name comes before the list, but holds only after it.
      const bool is_loop = node.kind == Kind::kMap || node.kind == Kind::kQuantified;
      if (is_loop && i > 0 && node[i - 1].kind == Kind::kName)
        bound_.emplace_back(node[i - 1].text);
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

const Value* Variables::find(std::string_view name) const {
  const auto found = std::find_if(variables_.rbegin(), variables_.rend(),
                                  [&](const NamedValue& known) { return known.name == name; });
  if (found != variables_.rend()) return &found->value;
  return outer_ != nullptr ? outer_->find(name) : nullptr;
}

NamedValues Variables::visible() const {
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

bool is_plain_operation(const Syntax& node) {
  using enum Kind;
  switch (node.kind) {
    case kCall:
    case kCase:
    case kCast:
    case kChain:
    case kChoice:
    case kElse:
    case kHasLabels:
    case kIndex:
    case kIsNull:
    case kList:
    case kNegate:
    case kNot:
    case kPositive:
    case kProperty:
    case kWhen:
      return true;
    default:
      return node.kind >= kOr;  // the binary operators
  }
}

bool has_subquery(const Syntax& expression) {
  return expression.kind == Kind::kQuery || expression.kind == Kind::kPattern ||
         std::any_of(expression.children.begin(), expression.children.end(), has_subquery);
}

}  // namespace pg_paths::query
