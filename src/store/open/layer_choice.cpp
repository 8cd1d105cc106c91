#include "store/open/layer_choice.h"

#include <algorithm>

#include "store/cache/build_request.h"
#include "store/open/tracked_graph.h"

namespace pg_paths::store {
namespace {

// The parts of a plan that could have a layer, the larger first. Weights alone serve every filter.
std::vector<Coverage> layers_of(const StepPlan& plan) {
  std::vector<Coverage> layers;
  if (plan.has_expressions() && is_row_by_row(plan)) layers.push_back(Coverage::kAll);
  if (plan.has_weights() && plan.has_filters() && is_row_by_row(plan.weights_only()) &&
      weights_bound_filtered_costs(plan)) {
    layers.push_back(Coverage::kWeights);
  }
  return layers;
}

template <typename Test>
Coverage first_layer(const StepPlan& plan, Test test) {
  for (const Coverage layer : layers_of(plan)) {
    if (test(layer)) return layer;
  }
  return plan.has_expressions() ? Coverage::kNothing : Coverage::kAll;
}

}  // namespace

bool covers_all(const Coverages& coverage) {
  return std::ranges::count(coverage, Coverage::kAll) == std::ssize(coverage);
}

bool is_open_here(const ReadPlan& read_plan) {
  return read_plan.is_trackable() && find_cached_graph<TrackedGraph>(read_plan) != nullptr;
}

void LayerChoice::look_again() {
  trusts_files_ = true;
  shared_.reset();
}

bool LayerChoice::has_private_image() const {
  return uses_private_image(read_plan_.schema()->name.value());
}

bool LayerChoice::has_layer(const StepPlan& plan, Coverage coverage) {
  if (!trusts_files_) return false;
  if (!shared_) shared_.emplace(*read_plan_.schema());
  const StepPlan layer = narrow(plan, coverage);
  if (!has_private_image() && shared_->has(layer)) {
    return layer_account(read_plan_, layer).credit() >= 0;
  }
  // Where it cannot be shared.
  return coverage == Coverage::kWeights &&
         is_open_here(*read_plan_.narrowed(Coverages(read_plan_.plans().size(), coverage)));
}

Builder LayerChoice::builder_of(const StepPlan& layer) const {
  const Account account = layer_account(read_plan_, layer);
  const auto has_parameters = [](const Rules& rules) { return !rules.parameters.empty(); };
  // A graph has few weights without parameters, and on a small one they cost next to nothing.
  const bool is_plain_weight =
      size_.is_small() && !layer.has_filters() &&
      (!layer.can_raise() || std::ranges::none_of(read_plan_.rules(), has_parameters));
  return choose_builder({account.credit(), is_plain_weight || account.is_used_often(),
                         worker_may_build(read_plan_, layer) && !has_private_image()},
                        size_);
}

Coverages LayerChoice::existing() {
  Coverages best;
  for (const StepPlan& plan : read_plan_.plans()) {
    best.push_back(first_layer(plan, [&](Coverage layer) { return has_layer(plan, layer); }));
  }
  return best;
}

Coverages LayerChoice::with_due(const Coverages& existing, bool for_new_image) const {
  Coverages best;
  for (const StepPlan& plan : read_plan_.plans()) {
    const Coverage known = existing[best.size()];
    best.push_back(first_layer(plan, [&](Coverage coverage) {
      const StepPlan layer = narrow(plan, coverage);
      // A small graph reports every error, unless a filter is all that prevents it.
      const bool must_not_fail = size_.is_small() ? coverage != Coverage::kAll : for_new_image;
      const bool may_build = !must_not_fail || !layer.can_raise();
      if (coverage == known) return may_build || !for_new_image;
      return may_build && builder_of(layer) == Builder::kCaller;
    }));
  }
  return best;
}

std::vector<Account> LayerChoice::want_more(const StepPlan& plan, Coverage coverage) const {
  std::vector<Account> accounts;
  for (const Coverage more : layers_of(plan)) {
    if (more <= coverage) continue;
    const StepPlan layer = narrow(plan, more);
    const bool is_requested =
        builder_of(layer) == Builder::kWorker && request_layer(read_plan_, layer);
    accounts.push_back(layer_account(read_plan_, layer));
    if (!is_requested) accounts.back().note_use();
  }
  return accounts;
}

std::vector<Account> LayerChoice::accounts_of(const Coverages& coverage,
                                              const Coverages& other) const {
  std::vector<Account> accounts;
  for (std::size_t i = 0; i < coverage.size(); ++i) {
    if (!other.empty() && coverage[i] == other[i]) continue;
    accounts.push_back(layer_account(read_plan_, narrow(read_plan_.plans()[i], coverage[i])));
  }
  return accounts;
}

}  // namespace pg_paths::store
