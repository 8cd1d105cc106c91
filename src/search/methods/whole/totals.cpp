#include "search/methods/whole/totals.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "search/core/end_set.h"

namespace pg_paths::search {

using graph::Side;
using graph::VertexId;

void PathCount::add(const PathCount& other, Context& context) {
  std::uint64_t carry = 0;
  const auto add_to = [&](std::uint64_t& part, std::uint64_t term) {
    part += term + carry;
    carry = part >= kBase ? 1 : 0;
    part -= carry * kBase;
  };
  add_to(low_, other.low_);
  for (std::size_t i = 0; carry != 0 || i < other.high_.size(); ++i) {
    context.poll();
    if (i == high_.size()) high_.push_back(0);
    add_to(high_[i], i < other.high_.size() ? other.high_[i] : 0);
  }
}

std::optional<std::int64_t> PathCount::small() const {
  return high_.empty() ? std::optional(static_cast<std::int64_t>(low_)) : std::nullopt;
}

std::string PathCount::digits() const {
  std::string text;
  const auto append = [&](std::uint64_t part) {
    const std::string own = std::to_string(part);
    text.append(text.empty() ? 0 : kDigits - own.size(), '0').append(own);
  };
  std::for_each(high_.rbegin(), high_.rend(), append);
  append(low_);
  return text;
}

Totals::Totals(const Space& space, const Ends& sources, RefuseCycle refuse_cycle)
    : space_(space),
      refuse_cycle_(std::move(refuse_cycle)),
      sources_(list_sources(space, sources)),
      order_(space.memory()),
      totals_(space.memory()),
      counts_(&space.memory()),
      current_count_(space.memory()) {
  space.statistics.method = "topological order";
}

template <typename Visit>
void Totals::for_each_arc(Slot slot, Visit visit) const {
  const LabelTree& reached = reach_->labels();
  const graph::Arcs arcs = space_.graph.arcs(Side::kForward, reached[slot].vertex);
  space_.context.poll(arcs.size + std::size_t{1});
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    const double cost = arcs.cost(i);
    if (cost != graph::kClosed) visit(reached.find(arcs.neighbour(i)), cost);
  }
}

void Totals::start(VertexId source) {
  reach_.emplace(space_, Side::kForward, Objective::kHops).add_root(source);
  while (!reach_->exhausted()) reach_->scan();
  sort_topologically();

  totals_ = Array<double>(space_.memory(), order_.size());
  totals_[0] = 1;
  counts_.clear();
  counts_.reserve(order_.size());
  while (counts_.size() < order_.size()) {
    space_.context.poll();
    counts_.emplace_back(space_.memory(), counts_.empty() ? 1 : 0);
  }
  found_.source = source;
  pass_on(0);
  next_in_order_ = 1;
}

void Totals::sort_topologically() {
  const Slot count = reach_->labels().size();
  Array<std::uint32_t> unmet(space_.memory(), count);  // arcs from vertices not yet in the order
  for (Slot slot = 0; slot < count; ++slot) {
    for_each_arc(slot, [&](Slot to, double) { ++unmet[to]; });
  }
  order_ = Array<Slot>(space_.memory());
  if (unmet[0] == 0) order_.push_back(0);
  for (std::size_t done = 0; done < order_.size(); ++done) {
    for_each_arc(order_[done], [&](Slot to, double) {
      if (--unmet[to] == 0) order_.push_back(to);
    });
  }
  if (order_.size() < count) refuse_cycle_(find_cycle(unmet));
}

// Each vertex that is left out of the order has an arc from another, so going back must loop.
Vector<VertexId> Totals::find_cycle(const Array<std::uint32_t>& unmet) const {
  Array<Slot> before(space_.memory(), unmet.size());
  Slot at = 0;
  for (auto slot = static_cast<Slot>(unmet.size()); slot-- > 0;) {
    space_.context.poll();
    if (unmet[slot] == 0) continue;
    at = slot;
    for_each_arc(slot, [&](Slot to, double) { before[to] = slot; });
  }
  for (Array<bool> seen(space_.memory(), unmet.size()); !std::exchange(seen[at], true);) {
    space_.context.poll();
    at = before[at];
  }
  Vector<VertexId> cycle(&space_.memory());
  for (Slot slot = at; cycle.empty() || slot != at; slot = before[slot]) {
    space_.context.poll();
    cycle.push_back(reach_->labels()[before[slot]].vertex);
  }
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

// Takes the vertex's count out of the list, since those of a deep graph are long.
void Totals::pass_on(Slot slot) {
  current_count_ = std::move(counts_[slot]);
  for_each_arc(slot, [&](Slot to, double cost) {
    counts_[to].add(current_count_, space_.context);
    totals_[to] += totals_[slot] * cost;
  });
}

const PairTotal* Totals::next() {
  while (next_in_order_ >= order_.size()) {
    if (next_source_ == sources_.size()) return nullptr;
    start(sources_[next_source_++]);
  }
  const Slot slot = order_[next_in_order_++];
  if (!std::isfinite(totals_[slot])) {
    throw Error(sqlstate::kNumericValueOutOfRange, "path total is out of range for type float8",
                "Scale the weights down. To count paths alone, pass weight => '0'.");
  }
  pass_on(slot);
  found_ = {found_.source, reach_->labels()[slot].vertex, &current_count_, totals_[slot]};
  return &found_;
}

}  // namespace pg_paths::search
